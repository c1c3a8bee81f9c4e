//! Users' text as Markdown and LaTeX that show it as it is. HTML is escaped by the template engine.

use crate::console::printable;

/// One line, with no markup left in it.
pub fn markdown(text: &str) -> String {
    let chars: Vec<char> = printable(text).replace('\n', " ").trim().chars().collect();
    let mut escaped = String::new();
    for (index, &c) in chars.iter().enumerate() {
        let (before, after) = (&chars[..index], chars.get(index + 1));
        let is_in_word = before.last().is_some_and(|c| c.is_alphanumeric())
            && after.is_some_and(|c| c.is_alphanumeric());
        let ends_marker = after.is_none_or(|&next| next == ' ' || next == c);
        match c {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '_' if is_in_word => escaped.push(c),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' => escaped.extend(['\\', c]),
            // At the start, these would begin a list or underline a heading.
            '-' | '+' | '=' if index == 0 && ends_marker => escaped.extend(['\\', c]),
            '.' | ')'
                if index > 0 && after == Some(&' ') && before.iter().all(char::is_ascii_digit) =>
            {
                escaped.extend(['\\', c])
            }
            _ => escaped.push(c),
        }
    }
    escaped
}

pub fn latex(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '[' | ']' | '*' => format!("{{{c}}}"),
        '\\' => r"\textbackslash{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '<' => r"\textless{}".into(),
        '>' => r"\textgreater{}".into(),
        '|' => r"\textbar{}".into(),
        '≥' => r"$\geq$".into(),
        '×' => r"$\times$".into(),
        '²' => r"$^2$".into(),
        'η' => r"$\eta$".into(),
        'ε' => r"$\varepsilon$".into(),
        'ρ' => r"$\rho$".into(),
        'τ' => r"$\tau$".into(),
        '\n' => " ".into(),
        _ => c.into(),
    };
    printable(text).chars().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_is_neutralised_and_plain_names_are_left_alone() {
        assert_eq!(
            markdown("<b>a|b</b> [x](y) *z*\n# h"),
            r"&lt;b&gt;a\|b&lt;/b&gt; \[x\](y) \*z\* \# h"
        );
        assert_eq!(markdown("1. one"), r"1\. one");
        assert_eq!(markdown("-0.5 conflict_literals"), "-0.5 conflict_literals");
        assert_eq!(latex(r"\input{a_b} 5%"), r"\textbackslash{}input\{a\_b\} 5\%");
    }
}
