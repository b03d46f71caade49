//! The settings, and the table that `:set`, `--set`, completion and saving all read.

use crate::rewrite::Level;
use crate::syntax::{Diagnostic, Names, Piece, excerpt};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Euler {
    #[default]
    Auto,
    Constant,
    Variable,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Trees {
    #[default]
    Auto,
    On,
    Off,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Display {
    #[default]
    Plain,
    Pretty,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub simplify: Level,
    pub names: Names,
    pub e: Euler,
    pub trees: Trees,
    pub display: Display,
}

pub struct Setting {
    pub key: &'static str,
    /// The default first.
    pub values: &'static [&'static str],
    pub help: &'static str,
    get: fn(&Settings) -> &'static str,
    set: fn(&mut Settings, &str),
}

macro_rules! setting {
    ($key:ident, $help:literal, $($name:literal => $value:path),+) => {
        Setting {
            key: stringify!($key),
            values: &[$($name),+],
            help: $help,
            get: |settings| match settings.$key {
                $($value => $name),+
            },
            set: |settings, name| match name {
                $($name => settings.$key = $value,)+
                _ => {}
            },
        }
    };
}

pub static SETTINGS: &[Setting] = &[
    setting!(simplify, "how hard answers are shortened", "full" => Level::Full, "basic" => Level::Basic, "none" => Level::None),
    setting!(names, "whether `xy` is one variable or `x*y`", "words" => Names::Words, "letters" => Names::Letters),
    setting!(e, "whether `e` is Euler's number", "auto" => Euler::Auto, "constant" => Euler::Constant, "variable" => Euler::Variable),
    setting!(trees, "whether `:grad` draws trees", "auto" => Trees::Auto, "on" => Trees::On, "off" => Trees::Off),
    setting!(display, "whether fractions are stacked", "plain" => Display::Plain, "pretty" => Display::Pretty),
];

impl Setting {
    pub fn named(key: Piece) -> Result<&'static Setting, Diagnostic> {
        SETTINGS.iter().find(|setting| setting.key == key.text).ok_or_else(|| {
            let problem =
                Diagnostic::at(key.span(), format!("unknown setting `{}`", excerpt(key.text)));
            problem.suggesting(key.text, SETTINGS.iter().map(|setting| setting.key))
        })
    }

    pub fn value(&self, settings: &Settings) -> &'static str {
        (self.get)(settings)
    }
}

impl Settings {
    pub fn set(&mut self, key: Piece, value: Piece) -> Result<(), Diagnostic> {
        let setting = Setting::named(key)?;
        if !setting.values.contains(&value.text) {
            let message = format!("`{}` is one of: {}", setting.key, setting.values.join(", "));
            return Err(Diagnostic::at(value.span(), message)
                .suggesting(value.text, setting.values.iter().copied()));
        }
        (setting.set)(self, value.text);
        Ok(())
    }
}
