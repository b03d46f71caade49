//! Everything that can be asked. Each question is one [`Question`], worked on a [`Desk`], whose
//! answer is a [`Finding`].

mod approx;
mod arguments;
mod backprop;
mod both_sides;
mod chain;
mod continuity;
mod critical;
mod delta;
mod delta_proof;
mod derivatives;
mod desk;
mod differential;
mod directional;
mod equations;
mod extrema;
mod families;
mod finding;
mod graph;
mod implicit;
mod inverse;
mod joining;
mod lagrange;
mod level_points;
mod limits;
mod limits_in_space;
mod lines;
mod mean_value;
mod measured;
mod methods;
mod motion;
mod names;
mod nth;
mod numerical;
mod parts;
mod question;
mod rates;
mod related;
mod related_rates;
mod resolve;
mod rewriting;
mod secant;
mod second_test;
mod slopes;
mod study;
mod systems;
mod tangent;
mod taylor;
mod taylor_in_space;
mod tree;
mod values;

pub use arguments::{Argument, Arguments, Count, SUBJECT, Slot, Sought, Sweep, sides};
pub use chain::{in_names, named_forms};
pub use critical::CRITICAL;
pub use delta::Closeness;
pub use derivatives::{DIFF, derivative_of, gradient_of};
pub use desk::{Desk, as_variables, plain_point, point_words, quantity_named, with_givens};
pub use equations::SOLVE;
pub use finding::{
    Case, Columns, Finding, Gradient, Matrix, OnLine, Ray, Scatter, Stationary, Study, Tendency,
    Turns,
};
pub use graph::{Backprop, Figure, GraphNode};
pub use implicit::{implicit_curve, implicit_slope};
pub use limits::limit_of;
pub use limits_in_space::limit_in_space;
pub use methods::settle_method;
pub use names::{Call, Named};
pub use nth::NTH;
pub use parts::{Heading, Part, Parts, Weight};
pub use question::{About, Group, ImplicitCurve, Question, Solved, Task};
pub use resolve::{resolve, resolved, rewrite, rewritten};
pub use rewriting::{EVAL, rewriting};
pub use slopes::slopes_at_seams;
pub use study::STUDY;
pub use taylor::TAYLOR;
pub use tree::{Forest, Slope, Tree, TreeRow, derivative_tree, structure_tree, tree_of_columns};
pub use values::guards;

/// In the order in which `:help` lists them.
pub static QUESTIONS: &[&Question] = &[
    &rewriting::SIMPLIFY,
    &rewriting::EXPAND,
    &rewriting::FACTOR,
    &rewriting::EVAL,
    &numerical::TABLE,
    &equations::SOLVE,
    &equations::DOMAIN,
    &secant::SECANT,
    &limits::LIMIT,
    &continuity::CONTINUOUS,
    &delta::DELTA,
    &derivatives::DIFF,
    &limits::DEFINITION,
    &continuity::DIFFERENTIABLE,
    &nth::NTH,
    &implicit::IMPLICIT,
    &inverse::INVERSE,
    &related::PARAMETRIC,
    &tangent::TANGENT,
    &tangent::NORMAL,
    &motion::MOTION,
    &related_rates::RATES,
    &approx::APPROX,
    &differential::DIFFERENTIAL,
    &mean_value::MVT,
    &taylor::TAYLOR,
    &numerical::NEWTON,
    &critical::CRITICAL,
    &extrema::EXTREMA,
    &study::STUDY,
    &derivatives::GRAD,
    &directional::DIRECTIONAL,
    &derivatives::HESSIAN,
    &derivatives::JACOBIAN,
    &backprop::BACKPROP,
];
