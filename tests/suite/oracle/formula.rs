//! A parser for the plain syntax.

#[derive(Clone, Debug)]
pub enum Formula {
    Number(f64),
    Name(String),
    /// An operator or a function. Negation is `neg`.
    Apply(String, Vec<Formula>),
}

struct Parser<'a>(&'a str);

fn apply<const N: usize>(name: impl Into<String>, arguments: [Formula; N]) -> Formula {
    Formula::Apply(name.into(), arguments.into())
}

impl Parser<'_> {
    fn take(&mut self, symbols: &str) -> Option<char> {
        self.0 = self.0.trim_start();
        let symbol = self.0.chars().next().filter(|&next| symbols.contains(next))?;
        self.0 = &self.0[1..];
        Some(symbol)
    }

    fn chain(&mut self, symbols: &str, operand: fn(&mut Self) -> Formula) -> Formula {
        let mut whole = operand(self);
        while let Some(symbol) = self.take(symbols) {
            whole = apply(symbol, [whole, operand(self)]);
        }
        whole
    }

    fn sum(&mut self) -> Formula {
        self.chain("+-", |parser| parser.chain("*/", Self::signed))
    }

    fn signed(&mut self) -> Formula {
        if self.take("-").is_some() {
            return apply("neg", [self.signed()]);
        }
        let base = self.operand();
        if self.take("^").is_some() { apply('^', [base, self.signed()]) } else { base }
    }

    fn word(&mut self, word: &str) -> bool {
        self.0.trim_start().strip_prefix(word).map(|rest| self.0 = rest).is_some()
    }

    /// Comparisons in chains, joined by `and`.
    fn comparisons(&mut self) -> Vec<Formula> {
        let (mut all, mut left) = (Vec::new(), self.sum());
        while let Some(sign) =
            ["<=", ">=", "!=", "<", ">", "="].into_iter().find(|sign| self.word(sign))
        {
            let right = self.sum();
            all.push(apply(sign, [std::mem::replace(&mut left, right.clone()), right]));
        }
        all.extend(self.word("and").then(|| self.comparisons()).into_iter().flatten());
        all
    }

    /// An argument. A branch of a `cases` is `if` of its value and its comparisons.
    fn argument(&mut self) -> Formula {
        let value = self.sum();
        match (self.word("if"), self.word("otherwise")) {
            (true, _) => Formula::Apply("if".into(), [vec![value], self.comparisons()].concat()),
            (_, true) => apply("if", [value]),
            _ => value,
        }
    }

    fn arguments(&mut self) -> Vec<Formula> {
        let mut arguments = vec![self.argument()];
        while self.take(",)").expect("a bracket is closed") == ',' {
            arguments.push(self.argument());
        }
        arguments
    }

    fn operand(&mut self) -> Formula {
        if self.take("(").is_some() {
            return self.arguments().remove(0);
        }
        let rest = self.0.trim_start_matches(|c: char| c.is_alphanumeric() || "._".contains(c));
        let word = self.0[..self.0.len() - rest.len()].to_owned();
        assert!(!word.is_empty(), "expected an operand before `{rest}`");
        self.0 = rest;
        match word.parse() {
            Ok(number) => Formula::Number(number),
            Err(_) if self.take("(").is_some() => Formula::Apply(word, self.arguments()),
            Err(_) => Formula::Name(word),
        }
    }
}

impl Formula {
    pub fn parse(text: &str) -> Formula {
        let mut parser = Parser(text);
        let formula = parser.sum();
        assert_eq!(parser.0, "", "`{text}` is not in the plain syntax");
        formula
    }
}
