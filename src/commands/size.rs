//! Amounts of memory on the command line.

/// Parses a number of bytes with an optional unit: `K`, `M`, `G` or `T`, each 1024 of the last.
pub fn parse(text: &str) -> Result<usize, String> {
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let power = match unit.trim_start().to_ascii_uppercase().as_str() {
        _ if digits.is_empty() => None,
        "" | "B" => Some(0),
        "K" | "KB" | "KIB" => Some(1),
        "M" | "MB" | "MIB" => Some(2),
        "G" | "GB" | "GIB" => Some(3),
        "T" | "TB" | "TIB" => Some(4),
        _ => None,
    };
    let power = power.ok_or("expected a whole number with K, M, G or T, such as 64M")?;
    let bytes = digits.parse::<usize>().ok().zip(1024_usize.checked_pow(power));
    Ok(bytes.and_then(|(count, unit)| count.checked_mul(unit)).ok_or("the size is too large")?)
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn units_are_powers_of_1024() {
        assert_eq!(
            ["512", "2k", "64M", "1 GiB"].map(parse),
            [512, 2 << 10, 64 << 20, 1 << 30].map(Ok)
        );
    }

    #[test]
    fn other_text_is_refused() {
        for text in ["", "M", "-1", "1.5G", "3X"] {
            assert!(parse(text).unwrap_err().starts_with("expected a whole number"), "{text}");
        }
        assert_eq!(parse("99999999999T"), Err("the size is too large".into()));
    }
}
