//! Everything that can be asked. Each question is one [`Question`], worked on a [`Desk`], whose
//! answer is a [`Finding`].

mod arguments;
mod backprop;
mod both_sides;
mod chain;
mod critical;
mod derivatives;
mod desk;
mod equations;
mod extrema;
mod families;
mod finding;
mod graph;
mod implicit;
mod inverse;
mod lagrange;
mod limits;
mod methods;
mod names;
mod nth;
mod numerical;
mod question;
mod rates;
mod related;
mod resolve;
mod rewriting;
mod second_test;
mod slopes;
mod study;
mod systems;
mod tangent;
mod taylor;
mod tree;
mod values;

pub use arguments::{Argument, Arguments, Count, SUBJECT, Slot, Sweep, sides};
pub use chain::{in_names, named_forms};
pub use derivatives::{DIFF, derivative_of, gradient_of};
pub use desk::{Desk, as_variables, point_words, quantity_named, with_givens};
pub use finding::{
    Case, Columns, Finding, Gradient, Matrix, OnLine, Scatter, Stationary, Study, Tendency, Turns,
};
pub use graph::{Backprop, Figure, GraphNode};
pub use implicit::{implicit_curve, implicit_slope};
pub use limits::limit_of;
pub use methods::settle_method;
pub use names::{Call, Named};
pub use nth::NTH;
pub use question::{About, Group, ImplicitCurve, Question, Solved, Task};
pub use resolve::{resolve, resolved, rewrite, rewritten};
pub use rewriting::rewriting;
pub use slopes::slopes_at_seams;
pub use tree::{Forest, Slope, Tree, TreeRow, derivative_tree, structure_tree, tree_of_columns};
pub use values::guards;

/// In the order in which `:help` lists them.
pub static QUESTIONS: &[&Question] = &[
    &derivatives::DIFF,
    &nth::NTH,
    &derivatives::GRAD,
    &derivatives::HESSIAN,
    &derivatives::JACOBIAN,
    &limits::DEFINITION,
    &implicit::IMPLICIT,
    &rates::RATES,
    &inverse::INVERSE,
    &related::PARAMETRIC,
    &related::DIRECTIONAL,
    &backprop::BACKPROP,
    &rewriting::SIMPLIFY,
    &rewriting::EXPAND,
    &rewriting::FACTOR,
    &rewriting::EVAL,
    &limits::LIMIT,
    &tangent::TANGENT,
    &taylor::TAYLOR,
    &numerical::TABLE,
    &numerical::NEWTON,
    &equations::SOLVE,
    &equations::DOMAIN,
    &critical::CRITICAL,
    &extrema::EXTREMA,
    &study::STUDY,
];
