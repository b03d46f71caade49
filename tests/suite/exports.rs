//! Class files as quiz systems export them, and as people then save them.

use crate::support::{Folder, assert_contains};

const SET: &[u8] = b"#? x^3  # 2 marks\n#? :solve 2*x = 1\n";

const MOODLE: &str = r#"Last name,First name,ID number,Email address,State,Started on,Completed,Time taken,Grade/10.00,Question 1,Response 1,Right answer 1,Question 2,Response 2,Right answer 2
Ng,Zoé,007,zoe@example.org,Finished,2 February 2026 1:00 PM,2 February 2026 1:20 PM,20 mins,0.00,"Differentiate
x^3",3x^2,3x^2,Solve,1/2,1/2
Ng,Zoé,007,zoe@example.org,Finished,2 February 2026 9:00 AM,2 February 2026 9:20 AM,20 mins,0.00,Differentiate,x^2,3x^2,Solve,-,1/2
Ng,Zoé,007,zoe@example.org,In progress,3 February 2026 9:00 AM,-,-,-,Differentiate,-,3x^2,Solve,-,1/2
Ng,Ben,008,ben@example.org,Finished,2 February 2026 9:00 AM,2 February 2026 9:30 AM,30 mins,0.00,Differentiate,-,3x^2,Solve,0.5,1/2
"#;

/// In a language whose headings gradus does not know.
const TRANSLATED: &str = "Sukunimi,Etunimi,Sähköposti,Tila,Aloitettu,Suoritettu,Kysymys 1,Vastaus 1,Oikea vastaus 1,Kysymys 2,Vastaus 2,Oikea vastaus 2
Ng,Zoé,zoe@example.org,Valmis,2.2.2026 13:00,2.2.2026 13:20,a,3x^2,3x^2,b,1/2,1/2
Ng,Zoé,zoe@example.org,Kesken,2.2.2026 9:00,2.2.2026 9:20,a,x^2,3x^2,b,-,1/2
Ng,Ben,ben@example.org,Valmis,2.2.2026 9:00,2.2.2026 9:30,a,-,3x^2,b,0.5,1/2
";

const CANVAS: &str = r#"name,id,sis_id,section,section_id,section_sis_id,submitted,attempt,4409: Read this first,0.0,"4410: Differentiate
x^3",1.0,4411: Solve it,1.0,n correct,n incorrect,score
Zoé Ng,51,007,Calculus,9,C1,2026-02-02 13:20:00 UTC,2,,0.0,3x^2,0.0,1/2,0.0,0,2,0.0
Zoé Ng,51,007,Calculus,9,C1,2026-02-02 09:20:00 UTC,1,,0.0,x^2,0.0,,0.0,0,2,0.0
Ben Ng,52,008,Calculus,9,C1,2026-02-02 09:30:00 UTC,1,,0.0,,0.0,0.5,0.0,0,2,0.0
"#;

const GOOGLE: &str = r#"Timestamp,Email Address,Score,Name,"What is the derivative
of x^3?",Solve 2x = 1
2/2/2026 9:20:00,zoe@example.org,0 / 3,Zoé Ng,x^2,
2/13/2026 13:20:00,zoe@example.org,0 / 3,zoé ng.,3x^2,1/2
2/2/2026 9:30:00,ben@example.org,0 / 3,Ben Ng,,0.5
"#;

const MICROSOFT: &str = r#"ID,Start time,Completion time,Email,Name,Total points,Quiz feedback,"Differentiate
x^3","Points - Differentiate
x^3",Feedback - Differentiate x^3,Solve it,Points - Solve it,Feedback - Solve it
1,2/2/26 9:00:00,2/2/26 9:20:00,zoe@example.org,Zoé Ng,0,,x^2,0,,,0,
2,2/2/26 9:00:00,2/2/26 9:30:00,ben@example.org,Ben Ng,0,,,0,,0.5,0,
3,2/2/26 13:00:00,2/2/26 13:20:00,zoe@example.org,Zoé Ng,0,,3x^2,0,,1/2,0,
"#;

fn grades(file: &[u8]) -> String {
    let folder = Folder::with(&[("set.gradus", SET), ("a.csv", file)]);
    folder.output(&[":mark a.csv, out.csv, set.gradus"]);
    folder.read("out-grades.csv").trim_start_matches('\u{feff}').to_owned()
}

fn separated_by(file: &str, delimiter: u8) -> String {
    let reader = csv::ReaderBuilder::new().has_headers(false).from_reader(file.as_bytes());
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
    reader.into_records().for_each(|record| writer.write_record(&record.unwrap()).unwrap());
    String::from_utf8(writer.into_inner().unwrap()).unwrap()
}

#[test]
fn each_export_gives_its_students_with_their_latest_marks() {
    for (file, expected) in [
        (
            MOODLE,
            "Last name,First name,ID number,Email address,Q1,Q2,total\nNg,Zoé,'007,zoe@example.org,2,1,3\nNg,Ben,'008,ben@example.org,0,1,1\n",
        ),
        (
            TRANSLATED,
            "Sukunimi,Etunimi,Sähköposti,Q1,Q2,total\nNg,Zoé,zoe@example.org,2,1,3\nNg,Ben,ben@example.org,0,1,1\n",
        ),
        (CANVAS, "name,id,sis_id,Q1,Q2,total\nZoé Ng,51,'007,2,1,3\nBen Ng,52,'008,0,1,1\n"),
        (
            GOOGLE,
            "Email Address,Name,Q1,Q2,total\nzoe@example.org,Zoé Ng,2,1,3\nben@example.org,Ben Ng,0,1,1\n",
        ),
        (
            MICROSOFT,
            "Email,Name,Q1,Q2,total\nzoe@example.org,Zoé Ng,2,1,3\nben@example.org,Ben Ng,0,1,1\n",
        ),
    ] {
        assert_eq!(grades(file.as_bytes()), expected);
        let dates = file
            .replace("2 February 2026", "2026-02-02")
            .replace("2026-02-02 ", "02.02.2026 ")
            .replace("2/13/2026", "13 Feb 2026");
        let saved: [Vec<u8>; 5] = [
            separated_by(file, b';').replace("0.5", "0,5").replace('\n', "\r\n").into(),
            format!("\u{feff}{}", separated_by(file, b'\t'))
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect(),
            file.chars().map(|letter| u8::try_from(letter).unwrap()).collect(),
            format!("Week 7 quiz,,\n\n,,\n{file},,\n\n").into(),
            dates.into(),
        ];
        for variant in saved {
            assert_eq!(grades(&variant), expected, "{}", String::from_utf8_lossy(&variant));
        }
        let (heading, body) = file.split_at(file.find("Zoé").unwrap());
        let shouted = format!("{}{body}", heading.to_uppercase());
        assert_eq!(grades(shouted.as_bytes()).to_lowercase(), expected.to_lowercase());
    }
}

#[test]
fn identifying_columns_are_no_problems_and_tell_students_apart() {
    for (file, expected) in [
        ("student,ID,x^3\nAda,1,3x^2\nAda,2,x\n", "student,ID,x^3,total\nAda,1,1,1\nAda,2,0,0\n"),
        (
            "Surname,First name,x^3\nNg,A,3x^2\nNg,B,x\n",
            "Surname,First name,x^3,total\nNg,A,1,1\nNg,B,0,0\n",
        ),
        ("Name,x^3\n,3x^2\n,x\n", "Name,x^3,total\n,1,1\n,0,0\n"),
    ] {
        let folder = Folder::with(&[("a.csv", file.as_bytes())]);
        folder.output(&[":mark a.csv, out.csv"]);
        assert_eq!(folder.read("out-grades.csv"), expected);
    }
}

#[test]
fn what_cannot_be_told_is_an_error_that_names_it() {
    let unclear =
        "name,Timestamp,a,b\nA,1/2/2026 9:00,x,x\nA,2/1/2026 9:00,x,x\nB,1/1/2026 8:00,x,x\n";
    for (file, reason) in [
        (
            "name,Timestamp,First one?\nA,,x\n",
            "1 columns hold answers: `First one?`. The other columns are `name`, `Timestamp`",
        ),
        ("name,Q1,Q2,Q3\nA,x,x,x\n", "Delete the 1"),
        (unclear, "day or month first"),
        (&format!("name,Q1,Q2\n{}", "A,x,x\n".repeat(250_001)), "limit of 500,000 answers"),
    ] {
        let folder = Folder::with(&[("set.gradus", SET), ("a.csv", file.as_bytes())]);
        assert_contains(&folder.run(&[":mark a.csv, out.csv, set.gradus"]).err, reason);
        assert!(!folder.path("out.csv").exists());
    }
    let folder = Folder::with(&[("a.csv", MOODLE.as_bytes())]);
    assert_contains(&folder.run(&[":mark a.csv"]).err, "Name the problem set too");
}

#[test]
fn nothing_in_the_results_is_a_formula_under_either_separator() {
    let folder = Folder::with(&[("a.csv", b"id,x^2\n007,2x;=1+1\n8,1/2/2026\n")]);
    let printed = folder.output(&[":mark a.csv, out.csv"]);
    assert_contains(&folder.read("out.csv"), "'007,x^2,2x;'=1+1,");
    assert_contains(&printed, "x^2, 8: `1/2/2026`: this is a date");
}

#[test]
fn numbered_headings_and_names_are_known_wherever_they_stand() {
    for headings in ["Full name (first and last)", "Name2"] {
        let file =
            format!("Email,{headings},Question 2,Question 1\nzoe@example.org,Zoé Ng,1/2,3x^2\n");
        assert_contains(&grades(file.as_bytes()), "Zoé Ng,2,1,3");
    }
}

#[test]
fn the_latest_attempt_counts_however_its_time_is_spelt() {
    for (early, late) in [
        ("2.2.2026 9.20.00", "2.2.2026 13.20.00"),
        ("46055.39", "46055.55"),
        ("2026/02/02 9:20:00 午前", "2026/02/02 1:20:00 午後"),
    ] {
        let file = format!("Timestamp,Name,Q1,Q2\n{late},Zoé,3x^2,1/2\n{early},Zoé,x,1\n");
        assert_contains(&grades(file.as_bytes()), "Zoé,2,1,3");
    }
}
