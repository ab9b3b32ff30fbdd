export * from "@weakform/pnp";
