// All that heat and mass transfer need of a law at one state: its entropy s(rho, e), and the derivatives of that up to
// the second, written as p, T and their slopes.
#pragma once

namespace bnlab {

template <class Real>
struct Thermodynamics {
  Real p, T, s;
  Real dp_drho;       ///< At constant e.
  Real dp_de, dT_de;  ///< At constant rho. The fourth slope follows by Maxwell: dT/dv = p dT/de - T dp/de.
};

}  // namespace bnlab
