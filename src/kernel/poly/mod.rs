//! Exact polynomials with rational coefficients: division, gcd, factoring, real roots and systems.
//! Variables are only places in a list; `algebra` decides what they stand for.

mod dense;
mod factor;
mod gcd;
mod groebner;
mod modular;
mod roots;
mod sparse;
mod zassenhaus;

pub use dense::Dense;
pub use factor::{Power, factor, square_free};
pub use gcd::{gcd, resultant};
pub use groebner::{Variety, solve_system};
pub use roots::{Isolated, real_roots};
pub use sparse::{Exponents, Poly, Term};
