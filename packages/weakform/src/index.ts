export * from "@weakform/assembly";
export * from "@weakform/mesh";
export * from "@weakform/io";
