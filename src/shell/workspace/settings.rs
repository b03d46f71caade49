//! The settings, and the table that `:set`, `--set`, completion and saving all read.

use crate::algebra::simplify::Level;
use crate::kernel::work::limits;
use crate::language::syntax::{Diagnostic, Names, Piece, excerpt};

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
pub enum Pace {
    #[default]
    Textbook,
    Every,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digits(pub usize);

impl Default for Digits {
    fn default() -> Digits {
        Digits(12)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub simplify: Level,
    pub names: Names,
    pub e: Euler,
    pub trees: Trees,
    pub display: Display,
    pub steps: Pace,
    pub digits: Digits,
}

pub struct Setting {
    pub key: &'static str,
    /// The default first. A number has none.
    pub values: &'static [&'static str],
    pub help: &'static str,
    get: fn(&Settings) -> String,
    /// Nothing, if the value is not allowed.
    set: fn(&mut Settings, &str) -> Option<()>,
}

macro_rules! setting {
    ($key:ident, $help:literal, $($name:literal => $value:path),+) => {
        Setting {
            key: stringify!($key),
            values: &[$($name),+],
            help: $help,
            get: |settings| match settings.$key {
                $($value => $name.to_owned()),+
            },
            set: |settings, name| {
                settings.$key = match name {
                    $($name => $value,)+
                    _ => return None,
                };
                Some(())
            },
        }
    };
}

pub static SETTINGS: &[Setting] = &[
    setting!(simplify, "how hard answers are shortened",
        "full" => Level::Full, "basic" => Level::Basic, "none" => Level::None),
    setting!(names, "whether `xy` is one variable or `x*y`",
        "auto" => Names::Auto, "words" => Names::Words, "letters" => Names::Letters),
    setting!(e, "whether `e` is Euler's number",
        "auto" => Euler::Auto, "constant" => Euler::Constant, "variable" => Euler::Variable),
    setting!(trees, "whether `:grad` draws trees",
        "auto" => Trees::Auto, "on" => Trees::On, "off" => Trees::Off),
    setting!(display, "whether fractions are stacked",
        "plain" => Display::Plain, "pretty" => Display::Pretty),
    setting!(steps, "whether each small rule has a line",
        "textbook" => Pace::Textbook, "every" => Pace::Every),
    Setting {
        key: "digits",
        values: &[],
        help: "how many digits a decimal shows",
        get: |settings| settings.digits.0.to_string(),
        set: |settings, typed| {
            settings.digits = Digits(
                typed.parse().ok().filter(|count| (1..=limits::DECIMAL_DIGITS).contains(count))?,
            );
            Some(())
        },
    },
];

impl Setting {
    pub fn named(key: Piece) -> Result<&'static Setting, Diagnostic> {
        SETTINGS.iter().find(|setting| setting.key == key.text).ok_or_else(|| {
            let problem =
                Diagnostic::at(key.span(), format!("unknown setting `{}`", excerpt(key.text)));
            problem.suggesting(key.text, SETTINGS.iter().map(|setting| setting.key))
        })
    }

    pub fn value(&self, settings: &Settings) -> String {
        (self.get)(settings)
    }

    pub fn choices(&self) -> String {
        if self.values.is_empty() { "1 to 10,000".to_owned() } else { self.values.join(", ") }
    }
}

impl Settings {
    pub fn set(&mut self, key: Piece, value: Piece) -> Result<(), Diagnostic> {
        let setting = Setting::named(key)?;
        (setting.set)(self, value.text).ok_or_else(|| {
            let kind = if setting.values.is_empty() { "a whole number from" } else { "one of:" };
            let message = format!("`{}` is {kind} {}", setting.key, setting.choices());
            Diagnostic::at(value.span(), message)
                .suggesting(value.text, setting.values.iter().copied())
        })
    }
}
