//! Tokens to a tree, by precedence climbing. The grammar and the precedences are Jinja's.

use super::operators::{FUNCTIONS, Function, Operator};
use super::tokens::{Token, is_name, split};
use crate::error::{Error, Result, refuse};
use crate::value::Value;

const MAX_DEPTH: usize = 64;
const HELP: &str =
    "the operators are + - * / // % ** == != < <= > >= and, or, not, in; text goes in quotes";

/// Arithmetic, from the loosest to the tightest.
const LEVELS: [&[(&str, Operator)]; 4] = [
    &[("+", Operator::Add), ("-", Operator::Subtract)],
    &[("~", Operator::Join)],
    &[
        ("*", Operator::Multiply),
        ("/", Operator::Divide),
        ("//", Operator::FloorDivide),
        ("%", Operator::Remainder),
    ],
    &[("**", Operator::Power)],
];

#[derive(Clone)]
pub enum Node {
    Constant(Value),
    Variable(usize),
    List(Vec<Node>),
    Not(Box<Node>),
    And(Box<[Node; 2]>),
    Or(Box<[Node; 2]>),
    /// The condition, then the value if it is true, and if it is false.
    If(Box<[Node; 3]>),
    Binary(Operator, Box<[Node; 2]>),
    Call(Function, Box<Node>),
    /// An item of a list, or a character of text.
    Item(Box<[Node; 2]>),
    /// Text, from one place up to another.
    Slice(Box<[Node; 3]>),
}

/// The tree, and the variables that it numbers.
pub fn parse(text: &str) -> Result<(Node, Vec<String>)> {
    let mut tokens = split(text).map_err(|error| error.help(HELP))?;
    tokens.reverse();
    let mut parser = Parser { tokens, variables: Vec::new(), depth: 0 };
    let root = parser.conditional()?;
    if parser.tokens.is_empty() { Ok((root, parser.variables)) } else { Err(parser.unexpected()) }
}

struct Parser<'a> {
    /// What is left, the next one last.
    tokens: Vec<Token<'a>>,
    variables: Vec<String>,
    depth: usize,
}

fn binary(operator: Operator, a: Node, b: Node) -> Node {
    Node::Binary(operator, Box::new([a, b]))
}

fn not(node: Node) -> Node {
    Node::Not(Box::new(node))
}

impl Parser<'_> {
    fn is_at(&self, word: &str) -> bool {
        matches!(self.tokens.last(), Some(Token::Word(next)) if *next == word)
    }

    fn takes(&mut self, word: &str) -> bool {
        self.is_at(word) && self.tokens.pop().is_some()
    }

    fn expect(&mut self, word: &str) -> Result<()> {
        if self.takes(word) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn unexpected(&self) -> Error {
        let cause = match self.tokens.last() {
            Some(Token::Word(word)) => format!("unexpected `{word}`"),
            Some(Token::Constant(value)) => format!("unexpected `{value}`"),
            None => "unexpected end of the expression".to_owned(),
        };
        Error::input(cause).help(HELP)
    }

    fn nested(&mut self, inner: fn(&mut Self) -> Result<Node>) -> Result<Node> {
        if self.depth == MAX_DEPTH {
            refuse!("it is nested more than {MAX_DEPTH} deep");
        }
        self.depth += 1;
        let node = inner(self);
        self.depth -= 1;
        node
    }

    fn conditional(&mut self) -> Result<Node> {
        let mut node = self.or()?;
        while self.takes("if") {
            let condition = self.or()?;
            let other = if self.takes("else") {
                self.nested(Self::conditional)?
            } else {
                Node::Constant(Value::Missing)
            };
            node = Node::If(Box::new([condition, node, other]));
        }
        Ok(node)
    }

    fn or(&mut self) -> Result<Node> {
        let mut node = self.and()?;
        while self.takes("or") {
            node = Node::Or(Box::new([node, self.and()?]));
        }
        Ok(node)
    }

    fn and(&mut self) -> Result<Node> {
        let mut node = self.negation()?;
        while self.takes("and") {
            node = Node::And(Box::new([node, self.negation()?]));
        }
        Ok(node)
    }

    fn negation(&mut self) -> Result<Node> {
        if self.takes("not") { self.nested(Self::negation).map(not) } else { self.comparison() }
    }

    /// `a < b < c` is `a < b and b < c`.
    fn comparison(&mut self) -> Result<Node> {
        let (mut left, mut chain) = (self.arithmetic(0)?, None);
        let signs = ["==", "!=", "<", "<=", ">", ">=", "in", "not"];
        while let Some(sign) = signs.into_iter().find(|sign| self.takes(sign)) {
            if sign == "not" {
                self.expect("in")?;
            }
            let right = self.arithmetic(0)?;
            let (a, b) = (std::mem::replace(&mut left, right.clone()), right);
            let link = match sign {
                "==" => binary(Operator::Equal, a, b),
                "!=" => not(binary(Operator::Equal, a, b)),
                "<" => binary(Operator::Less, a, b),
                ">" => binary(Operator::Less, b, a),
                "<=" => not(binary(Operator::Less, b, a)),
                ">=" => not(binary(Operator::Less, a, b)),
                "in" => binary(Operator::In, a, b),
                _ => not(binary(Operator::In, a, b)),
            };
            chain = Some(match chain {
                Some(earlier) => Node::And(Box::new([earlier, link])),
                None => link,
            });
        }
        Ok(chain.unwrap_or(left))
    }

    fn arithmetic(&mut self, level: usize) -> Result<Node> {
        let Some(operators) = LEVELS.get(level) else { return self.signed() };
        let mut node = self.arithmetic(level + 1)?;
        while let Some(&(_, operator)) = operators.iter().find(|operator| self.takes(operator.0)) {
            node = binary(operator, node, self.arithmetic(level + 1)?);
        }
        Ok(node)
    }

    fn signed(&mut self) -> Result<Node> {
        if self.takes("-") {
            return Ok(binary(
                Operator::Subtract,
                Node::Constant(Value::Int(0)),
                self.nested(Self::signed)?,
            ));
        }
        let mut node = self.primary()?;
        while self.takes("[") {
            let start = self.optional(":")?;
            node = match self.takes(":") {
                true => Node::Slice(Box::new([node, start, self.optional("]")?])),
                false => Node::Item(Box::new([node, start])),
            };
            self.expect("]")?;
        }
        Ok(node)
    }

    fn optional(&mut self, next: &str) -> Result<Node> {
        if self.is_at(next) {
            Ok(Node::Constant(Value::Missing))
        } else {
            self.nested(Self::conditional)
        }
    }

    /// The items up to `end`, and whether there was a comma.
    fn items(&mut self, end: &str) -> Result<(Vec<Node>, bool)> {
        let (mut items, mut has_comma) = (Vec::new(), false);
        while !self.takes(end) {
            items.push(self.nested(Self::conditional)?);
            if !self.is_at(end) {
                self.expect(",")?;
                has_comma = true;
            }
        }
        Ok((items, has_comma))
    }

    fn primary(&mut self) -> Result<Node> {
        let is_start = |token: &mut Token| match *token {
            Token::Word(word) => is_name(word) || word == "(" || word == "[",
            Token::Constant(_) => true,
        };
        Ok(match self.tokens.pop_if(is_start).ok_or_else(|| self.unexpected())? {
            Token::Constant(value) => Node::Constant(value),
            Token::Word("true" | "True") => Node::Constant(Value::Int(1)),
            Token::Word("false" | "False") => Node::Constant(Value::Int(0)),
            Token::Word("none" | "None") => Node::Constant(Value::Missing),
            Token::Word("[") => Node::List(self.items("]")?.0),
            Token::Word("(") => match self.items(")")? {
                (mut items, false) if items.len() == 1 => items.remove(0),
                (items, _) => Node::List(items),
            },
            Token::Word(name) if self.takes("(") => call(name, self.items(")")?.0)?,
            Token::Word(name) => Node::Variable(
                self.variables.iter().position(|known| known == name).unwrap_or_else(|| {
                    self.variables.push(name.to_owned());
                    self.variables.len() - 1
                }),
            ),
        })
    }
}

fn call(name: &str, arguments: Vec<Node>) -> Result<Node> {
    let of_two = [("min", Operator::Min), ("max", Operator::Max)];
    let names =
        || FUNCTIONS.iter().map(|function| function.0).chain(of_two.map(|function| function.0));
    match (
        FUNCTIONS.iter().find(|f| f.0 == name),
        of_two.iter().find(|f| f.0 == name),
        &arguments[..],
    ) {
        (Some(function), _, [x]) => Ok(Node::Call(function.1, Box::new(x.clone()))),
        (_, Some(function), [a, b]) => Ok(binary(function.1, a.clone(), b.clone())),
        (Some(_), ..) => refuse!("`{name}` takes one number"),
        (_, Some(_), _) => refuse!("`{name}` takes two numbers"),
        _ => Err(Error::unknown("function", name, names())),
    }
}
