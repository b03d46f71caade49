//! Values and slopes. Nearly every function is built from a few, so their slopes are not a table
//! that could share a mistake with the program's.

use std::f64::consts::{E, FRAC_2_SQRT_PI, PI};

use super::Formula;
use super::approximate::{Approximate, Found, NoValue};

/// Variables and their values.
pub type Point<'a> = &'a [(&'a str, f64)];

#[derive(Clone, Copy)]
struct Dual {
    value: Approximate,
    /// None where the variable does not occur.
    slope: Option<Approximate>,
}

fn definition(function: &str) -> Option<&'static str> {
    Some(match function {
        "-" => "u + -v",
        "pow" => "u^v",
        "sqrt" => "u^(1/2)",
        "cbrt" => "u^(1/3)",
        "tan" => "sin(u)/cos(u)",
        "cot" => "cos(u)/sin(u)",
        "sec" => "1/cos(u)",
        "csc" => "1/sin(u)",
        "sinh" => "(exp(u) - exp(-u))/2",
        "cosh" => "(exp(u) + exp(-u))/2",
        "tanh" => "sinh(u)/cosh(u)",
        "coth" => "cosh(u)/sinh(u)",
        "sech" => "1/cosh(u)",
        "csch" => "1/sinh(u)",
        "asin" => "2*atan(u/(1 + sqrt(1 - u^2)))",
        "acos" => "pi/2 - asin(u)",
        "acot" => "pi/2 - atan(u)",
        "asec" => "acos(1/u)",
        "acsc" => "asin(1/u)",
        "asinh" => "ln(u + sqrt(u^2 + 1))",
        "acosh" => "ln(u + sqrt(u - 1)*sqrt(u + 1))",
        "atanh" => "ln((1 + u)/(1 - u))/2",
        "acoth" => "atanh(1/u)",
        "asech" => "acosh(1/u)",
        "acsch" => "asinh(1/u)",
        "log" => "ln(v)/ln(u)",
        "log2" => "log(2, u)",
        "log10" => "log(10, u)",
        "sigmoid" => "1/(1 + exp(-u))",
        _ => return None,
    })
}

/// The numerator and denominator of a number that is a simple fraction.
fn fraction(value: f64) -> Option<(f64, u32)> {
    let is_whole = |top: f64| (top - top.round()).abs() < 1e-11;
    let bottom = (1..=4096).find(|&bottom| is_whole(value * f64::from(bottom)))?;
    Some(((value * f64::from(bottom)).round(), bottom))
}

fn rational_power(base: Approximate, top: f64, bottom: u32) -> Found<Approximate> {
    let exponent = top / f64::from(bottom);
    if bottom == 1 && top >= 0.0 {
        return base.map(|base| base.powf(top));
    }
    let sign = base.sign()?;
    if (sign == 0.0 && top < 0.0) || (sign < 0.0 && bottom.is_multiple_of(2)) {
        return Err(NoValue::Undefined);
    }
    let magnitude = base.map(|base| base.abs().powf(exponent))?;
    Ok(if sign < 0.0 && top % 2.0 != 0.0 { -magnitude } else { magnitude })
}

impl Dual {
    fn constant(value: f64) -> Dual {
        Dual { value: value.into(), slope: None }
    }

    fn chain(self, value: Approximate, outer: impl Fn() -> Found<Approximate>) -> Found<Dual> {
        Ok(Dual { value, slope: self.slope.map(|inner| Ok(outer()? * inner)).transpose()? })
    }

    fn plus(self, other: Dual) -> Dual {
        let slope = [self.slope, other.slope].into_iter().flatten().reduce(|a, b| a + b);
        Dual { value: self.value + other.value, slope }
    }

    fn times(self, other: Dual) -> Dual {
        let parts =
            [self.slope.map(|slope| slope * other.value), other.slope.map(|its| its * self.value)];
        Dual {
            value: self.value * other.value,
            slope: parts.into_iter().flatten().reduce(|a, b| a + b),
        }
    }

    fn raised(self, top: f64, bottom: u32) -> Found<Dual> {
        self.chain(rational_power(self.value, top, bottom)?, || {
            if bottom.is_multiple_of(2) && self.value.sign()? == 0.0 {
                return Err(NoValue::Undefined);
            }
            let lowered = rational_power(self.value, top - f64::from(bottom), bottom)?;
            Ok(Approximate::from(top / f64::from(bottom)) * lowered)
        })
    }

    fn call(self, function: &str) -> Found<Dual> {
        let u = self.value;
        let away_from_zero = |slope: f64| match u.sign()? {
            0.0 => Err(NoValue::Undefined),
            _ => Ok(slope.into()),
        };
        match function {
            "neg" => Ok(self.times(Dual::constant(-1.0))),
            "sin" => self.chain(u.map(f64::sin)?, || u.map(f64::cos)),
            "cos" => self.chain(u.map(f64::cos)?, || u.map(|u| -u.sin())),
            "exp" => self.chain(u.map(f64::exp)?, || u.map(f64::exp)),
            "ln" if u.sign()? <= 0.0 => Err(NoValue::Undefined),
            "ln" => self.chain(u.map(f64::ln)?, || u.reciprocal()),
            "atan" => self.chain(u.map(f64::atan)?, || (u * u + 1.0.into()).reciprocal()),
            "erf" => self.chain(u.map(libm::erf)?, || u.map(|u| FRAC_2_SQRT_PI * (-u * u).exp())),
            "abs" => self.chain(u.map(f64::abs)?, || away_from_zero(u.value.signum())),
            "sign" => self.chain(u.sign()?.into(), || away_from_zero(0.0)),
            unknown => panic!("the oracle has no function `{unknown}`"),
        }
    }
}

/// Gives the value of each name.
type Names<'a> = &'a dyn Fn(&str) -> Option<Dual>;

fn defined(definition: &str, arguments: &[Dual]) -> Found<Dual> {
    let letters =
        |name: &str| Some(arguments[["u", "v"].iter().position(|&letter| letter == name)?]);
    Formula::parse(definition).dual(&letters)
}

fn angle(y: Dual, x: Dual) -> Found<Dual> {
    let definition = match (y.value.sign()?, x.value.sign()?) {
        (0.0, 0.0) => return Err(NoValue::Undefined),
        // The angle jumps here.
        (0.0, -1.0) if y.slope.is_some() => return Err(NoValue::Undefined),
        (0.0, -1.0) => "pi + 0*v",
        _ => "2*atan(u/(sqrt(u^2 + v^2) + v))",
    };
    defined(definition, &[y, x])
}

fn holds(comparison: &Formula, names: Names) -> Found<bool> {
    let Formula::Apply(relation, sides) = comparison else { panic!("a comparison has sides") };
    let gap = defined("u - v", &[sides[0].dual(names)?, sides[1].dual(names)?])?;
    let sign = gap.value.sign()?;
    // One branch does not tell the slope at its edge.
    if sign == 0.0 && gap.slope.is_some() {
        return Err(NoValue::Unsure);
    }
    Ok(match relation.as_str() {
        "<" => sign < 0.0,
        "<=" => sign <= 0.0,
        ">" => sign > 0.0,
        ">=" => sign >= 0.0,
        "=" => sign == 0.0,
        _ => sign != 0.0,
    })
}

/// The value of the first branch whose comparisons all hold.
fn chosen<'f>(branches: &'f [Formula], names: Names) -> Found<&'f Formula> {
    for branch in branches {
        let Formula::Apply(_, parts) = branch else { panic!("a branch has a condition") };
        let met = parts[1..].iter().map(|part| holds(part, names)).collect::<Found<Vec<_>>>()?;
        if met.iter().all(|&is_met| is_met) {
            return Ok(&parts[0]);
        }
    }
    Err(NoValue::Undefined)
}

impl Formula {
    fn is_arithmetic(&self) -> bool {
        match self {
            Formula::Number(_) => true,
            Formula::Name(_) => false,
            Formula::Apply(name, parts) => {
                ["+", "-", "*", "/", "^", "neg"].contains(&name.as_str())
                    && parts.iter().all(Formula::is_arithmetic)
            }
        }
    }

    fn dual(&self, names: Names) -> Found<Dual> {
        let (name, parts) = match self {
            Formula::Number(value) => return Ok(Dual::constant(*value)),
            Formula::Name(name) => {
                let constant = [("pi", PI), ("e", E)].into_iter().find(|(known, _)| known == name);
                let found = names(name).or(constant.map(|(_, value)| Dual::constant(value)));
                return Ok(found.unwrap_or_else(|| panic!("`{name}` has no value")));
            }
            Formula::Apply(name, parts) => (name.as_str(), parts),
        };
        if let ("diff", [body, Formula::Name(var)]) = (name, parts.as_slice()) {
            let varied = |name: &str| {
                Some(Dual { slope: (name == var).then(|| 1.0.into()), ..names(name)? })
            };
            let value = body.dual(&varied)?.slope.unwrap_or(0.0.into());
            return Ok(Dual { value, slope: None });
        }
        if name == "cases" {
            return chosen(parts, names)?.dual(names);
        }
        let arguments = parts.iter().map(|part| part.dual(names)).collect::<Found<Vec<_>>>()?;
        match (name, arguments.as_slice()) {
            _ if let Some(definition) = definition(name) => defined(definition, &arguments),
            ("+", &[u, v]) => Ok(u.plus(v)),
            ("*", &[u, v]) => Ok(u.times(v)),
            ("/", &[u, v]) => Ok(u.times(v.raised(-1.0, 1)?)),
            ("^", &[u, v]) => match fraction(v.value.value).filter(|_| parts[1].is_arithmetic()) {
                Some((top, bottom)) => u.raised(top, bottom),
                // Under any other exponent, rewrites take the base as positive.
                None if u.value.sign()? <= 0.0 => Err(NoValue::Unsure),
                None => defined("exp(v*ln(u))", &arguments),
            },
            ("atan2", &[y, x]) => angle(y, x),
            _ => arguments[0].call(name),
        }
    }

    pub fn value(&self, point: Point) -> Found<Approximate> {
        let names =
            |name: &str| Some(Dual::constant(point.iter().find(|(known, _)| *known == name)?.1));
        Ok(self.dual(&names)?.value)
    }
}
