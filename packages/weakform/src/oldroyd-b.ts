export {
  feneCR,
  feneP,
  giesekus,
  logConformation,
  materialFunctions,
  oldroydB,
  phanThienTanner,
  plainConformation,
  type RelaxationLaw,
  tanhConformation,
  type ViscoelasticFluid,
  viscoelastic,
} from "@weakform/oldroyd-b";
