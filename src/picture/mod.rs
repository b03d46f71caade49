//! Pictures. A `Plot` says which curves to show and where; on a `Canvas` it becomes a `Scene` of
//! lines, marks and labels, which Braille, SVG and TikZ all draw.

mod contours;
mod explore;
mod extent;
mod heights;
mod landmarks;
mod levels;
mod plot;
mod scene;
mod shapes;
mod sketch;
mod ticks;
mod trace;
mod window;

pub use contours::contours;
pub use explore::{Detail, Exploration, Move, Setup};
pub use extent::{Extent, Place, Viewport};
pub use plot::{Curve, Level, Plot, Stroke};
pub use scene::{Anchor, Canvas, Label, Line, Mark, Pen, Room, Scene, Sign};
pub use sketch::sketch;
pub use ticks::{Tick, number, ticks};
pub use window::{Figures, plan};
