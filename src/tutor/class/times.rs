//! Dates as people and spreadsheets spell them, and which of a student's attempts is the latest.

use std::collections::BTreeSet;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::cells::Record;
use super::columns::Columns;
use super::headings::folded;

/// How each month starts, in the languages whose headings are known.
const MONTHS: [&[&str]; 12] = [
    &["jan", "ene", "gen"],
    &["feb", "fev"],
    &["mar", "maa", "mrz", "mrt"],
    &["apr", "avr", "abr"],
    &["may", "mai", "mag", "mei"],
    &["jun", "juin", "giu"],
    &["jul", "juil", "lug"],
    &["aug", "aou", "ago"],
    &["sep", "set"],
    &["oct", "okt", "ott", "out"],
    &["nov"],
    &["dec", "dez", "dic"],
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Order {
    DayFirst,
    MonthFirst,
}

/// The year, month, day, hour, minute and second.
type Moment = [u32; 6];

fn month_named(word: &str) -> Option<u32> {
    (1..)
        .zip(MONTHS)
        .find(|(_, starts)| starts.iter().any(|start| word.starts_with(start)))
        .map(|own| own.0)
}

fn numbers(text: &str) -> Vec<u32> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

fn moment(cell: &str, order: Order) -> Option<Moment> {
    let mut text = folded(cell);
    // A spreadsheet counts days, and some countries write the time with dots.
    if let Ok(days @ 20_000.0..80_000.0) = text.replace(',', ".").parse::<f64>() {
        return Some([0, 0, days as u32, 0, 0, (days.fract() * 86_400.0) as u32]);
    } else if let Some((date, clock)) = text
        .rsplit_once(' ')
        .filter(|own| !text.contains(':') && numbers(own.0).len() > 1 && own.1.contains(['.', 'h']))
    {
        text = format!("{date} {}", clock.replace(['.', 'h'], ":"));
    }
    let colon = text.find(':');
    let date = text[..colon.unwrap_or(text.len())]
        .trim_end_matches(|c: char| colon.is_some() && c.is_ascii_digit());
    let (clock, rest) = text[date.len()..].split_at(
        text[date.len()..]
            .find(|c: char| !c.is_ascii_digit() && c != ':')
            .unwrap_or(text.len() - date.len()),
    );
    // The last such word, since `mardi` and `martes` start as March does.
    let named = date.split(|c: char| !c.is_alphabetic()).filter_map(month_named).next_back();
    let [year, month, day] = match (&numbers(date)[..], named, order) {
        (&[year @ 100..10_000, day], Some(month), _) | (&[day, year], Some(month), _) => {
            [year, month, day]
        }
        (&[year @ 100..10_000, month, day], ..)
        | (&[day, month, year], _, Order::DayFirst)
        | (&[month, day, year], _, Order::MonthFirst) => [year, month, day],
        _ => return None,
    };
    let [hour, minute, second] =
        [0, 1, 2].map(|place| numbers(clock).get(place).copied().unwrap_or(0));
    let is_afternoon = ["午後", "下午", "오후"].iter().any(|word| cell.contains(word));
    let hour = match rest.replace(['.', ' '], "").get(..2) {
        _ if is_afternoon => hour % 12 + 12,
        Some("pm") => hour % 12 + 12,
        Some("am") => hour % 12,
        _ => hour,
    };
    let year = if year < 100 { year + 2000 } else { year };
    ((1..=12).contains(&month) && (1..=31).contains(&day) && (1900..2200).contains(&year))
        .then_some([year, month, day, hour, minute, second])
}

fn is_moment(cell: &str) -> bool {
    [Order::DayFirst, Order::MonthFirst].iter().any(|&order| moment(cell, order).is_some())
}

/// Whether a cell is a date with a time of day.
pub fn is_time(cell: &str) -> bool {
    cell.contains(':') && is_moment(cell)
}

/// Whether a whole cell is what a spreadsheet writes for a date, as `1/2/2026` or `2-Jan`.
pub fn is_date(cell: &str) -> bool {
    const LONGEST: usize = 30;
    if cell.len() > LONGEST || cell.contains(['(', '^', '*', '+', '=']) {
        return false;
    }
    let text = folded(cell);
    let date = if is_time(cell) { text.split(' ').next().unwrap_or_default() } else { &text };
    let parts: Vec<&str> =
        date.split(['/', '-', '.', ' ', ',']).filter(|part| !part.is_empty()).collect();
    let is_number = |part: &&str| part.len() <= 4 && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_month = |part: &&str| {
        part.bytes().all(|byte| byte.is_ascii_alphabetic()) && month_named(part).is_some()
    };
    let count = parts.iter().filter(|part| is_number(part)).count();
    if parts.iter().filter(|part| is_month(part)).count() == 1 {
        return (1..=2).contains(&count) && parts.len() == count + 1;
    }
    let has_one_separator = ['/', '-', '.'].iter().any(|&sign| date.split(sign).count() == 3)
        && !date.contains([',', ' ']);
    count == 3
        && parts.len() == 3
        && has_one_separator
        && (parts[0].len() == 4 || parts[2].len() > 1)
        && is_moment(date)
}

/// The row that counts for each key, with the dates read in one order.
fn winners<K: Hash + Eq>(
    body: &[Record],
    keys: &[K],
    columns: &Columns,
    order: Order,
) -> BTreeSet<usize> {
    let rank = |place: usize| {
        let cell = |&column: &usize| body[place].get(column).map_or("", String::as_str);
        let attempt = columns.attempt.as_ref().and_then(|column| cell(column).parse::<u32>().ok());
        // The end comes first, so an attempt that was never handed in loses to one that was.
        let times: Vec<Option<Moment>> =
            columns.times.iter().rev().map(|column| moment(cell(column), order)).collect();
        (attempt, times, place)
    };
    let mut best: FxHashMap<&K, usize> = FxHashMap::default();
    for (place, key) in keys.iter().enumerate() {
        let known = best.entry(key).or_insert(place);
        if *known != place && rank(place) > rank(*known) {
            *known = place;
        }
    }
    best.into_values().collect()
}

/// The latest of the rows that share each key. Fails with a row if that turns on whether the day or
/// the month comes first, and the file does not show which.
pub fn latest<K: Hash + Eq>(
    body: &[Record],
    keys: &[K],
    columns: &Columns,
) -> Result<BTreeSet<usize>, usize> {
    let orders = [Order::DayFirst, Order::MonthFirst];
    let [first, second] = orders.map(|order| winners(body, keys, columns, order));
    let is_unread = |&place: &usize| {
        let mut cells = columns
            .times
            .iter()
            .filter_map(|&column| body[place].get(column))
            .filter(|cell| cell.len() > 1)
            .peekable();
        cells.peek().is_some() && !cells.any(|cell| is_moment(cell))
    };
    if let Some(place) = (0..body.len())
        .filter(|place| columns.attempt.is_none() && !first.contains(place))
        .find(is_unread)
    {
        return Err(place);
    }
    let Some(&disputed) = first.symmetric_difference(&second).next() else { return Ok(first) };
    let times = |order| {
        let cells =
            body.iter().map(|row| columns.times.iter().filter_map(|&column| row.get(column)));
        cells
            .map(|row| row.filter_map(|cell| moment(cell, order)).collect())
            .collect::<Vec<Vec<Moment>>>()
    };
    let has_dots = body.iter().any(|row| {
        columns
            .times
            .iter()
            .filter_map(|&column| row.get(column))
            .any(|cell| cell.split(' ').next().is_some_and(|date| date.contains('.')))
    });
    // The true order reads more of the dates. Dots go with the day first, and a form lists its rows in time.
    let [day_first, month_first] = orders.map(|order| {
        let all = times(order);
        (
            all.iter().map(Vec::len).sum::<usize>(),
            has_dots && order == Order::DayFirst,
            all.is_sorted(),
        )
    });
    match day_first.cmp(&month_first) {
        std::cmp::Ordering::Greater => Ok(first),
        std::cmp::Ordering::Less => Ok(second),
        std::cmp::Ordering::Equal => Err(disputed),
    }
}
