export {
  feneCR,
  feneP,
  giesekus,
  logConformation,
  oldroydB,
  phanThienTanner,
  plainConformation,
  type RelaxationLaw,
  tanhConformation,
  type ViscoelasticFluid,
  viscoelastic,
} from "@weakform/oldroyd-b";
