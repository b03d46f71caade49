//! What a heading says that its column is for.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::kernel::expr::Func;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Name,
    Id,
    Email,
    Time,
    Attempt,
    /// A state, a score, a group or a remark.
    Record,
    Problem,
    Answer,
}

impl Purpose {
    pub fn identifies(self) -> bool {
        matches!(self, Purpose::Name | Purpose::Id | Purpose::Email)
    }

    /// Whether such a word is unlikely in a row that is not the headings.
    pub fn is_telling(self) -> bool {
        self != Purpose::Record
    }
}

/// Headings in English, German, French, Spanish, Italian, Portuguese and Dutch, without their accents.
const VOCABULARY: &[(Purpose, &str)] = &[
    (
        Purpose::Name,
        "student|students|name|names|pupil|learner|candidate|participant|respondent|surname|last name|\
         lastname|family name|first name|firstname|given name|forename|middle name|preferred name|\
         first and last name|name and surname|nachname|vorname|familienname|nom|nom de famille|prenom|\
         etudiant|eleve|nombre|apellido|apellidos|apellido s|alumno|estudiante|cognome|nome|studente|\
         sobrenome|apelido|achternaam|voornaam|naam",
    ),
    (
        Purpose::Id,
        "id|sid|uid|uin|netid|sis id|sis user id|sis login id|id number|id no|number|no|nr|username|\
         user name|user|user id|userid|login|login id|candidate number|matriculation number|matric number|\
         matric no|registration number|roll number|roll no|id nummer|matrikelnummer|benutzername|\
         anmeldename|numero d identification|numero etudiant|identifiant|numero de id|matricula|matricola|\
         codice identificativo|numero de identificacao|studentnummer",
    ),
    (
        Purpose::Email,
        "email|e mail|mail|e mail adresse|adresse de courriel|courriel|adresse e mail|adresse de messagerie|direccion de correo|\
         direccion de correo electronico|correo|correo electronico|indirizzo email|endereco de email|e mailadres",
    ),
    (
        Purpose::Time,
        "timestamp|time|date|date and time|start time|started|started on|completed|completed on|\
         completion time|finished|end time|submitted|submitted at|submitted on|submission time|\
         submission date|zeitstempel|begonnen|begonnen am|beendet|datum|horodateur|heure de debut|heure de fin|startzeit|fertigstellungszeit|hora de inicio|hora de finalizacion|commence|commence le|\
         termine|marca temporal|comenzado|comenzado el|finalizado|fecha",
    ),
    (
        Purpose::Attempt,
        "attempt|attempt number|versuch|tentative|intento|tentativo|tentativa|poging",
    ),
    (
        Purpose::Record,
        "state|status|duration|time taken|last modified time|grade|score|total|total points|total score|\
         points|mark|marks|n correct|n incorrect|feedback|quiz feedback|grade posted time|comment|comments|\
         section|section id|section sis id|root account|group|groups|class|course|institution|department|\
         tutor|teacher|right answer|correct answer|verdict|gradus says|bewertung|dauer|verbrauchte zeit|\
         punktzahl|richtige antwort|etat|duree|temps utilise|note|bonne reponse|reponse correcte|estado|\
         duracion|tiempo requerido|calificacion|puntuacion|respuesta correcta|stato|valutazione|\
         risposta corretta|resposta certa|resposta correta|juiste antwoord",
    ),
    (
        Purpose::Problem,
        "problem|problems|question|frage|aufgabe|pregunta|domanda|questao|pergunta|vraag",
    ),
    (
        Purpose::Answer,
        "answer|answers|response|antwort|reponse|respuesta|risposta|resposta|antwoord",
    ),
];

/// Lower case, without accents.
pub fn folded(text: &str) -> String {
    text.nfkd().filter(|&letter| !is_combining_mark(letter)).flat_map(char::to_lowercase).collect()
}

fn known(words: &str) -> Option<Purpose> {
    let entry = VOCABULARY.iter().find(|entry| entry.1.split('|').any(|known| known == words));
    entry.map(|entry| entry.0)
}

/// A heading such as `Response 2` or `Q2`: its words, and its number.
pub fn numbered(heading: &str) -> Option<(String, usize)> {
    let stem = heading.trim_end_matches(|c: char| c.is_ascii_digit());
    let (number, words) =
        (heading[stem.len()..].parse().ok()?, folded(stem.trim_end_matches([' ', '.', '_', '#'])));
    let is_words = words.chars().all(|letter| letter.is_alphabetic() || letter == ' ');
    let is_formula = words.split(' ').any(|word| Func::named(word).is_some())
        || (words.len() < 3 && words != "q" && words.is_ascii());
    (is_words && !is_formula).then_some((words, number))
}

/// Canvas heads an item with its own number: `4410: its text`.
pub fn without_item_number(heading: &str) -> &str {
    let is_number = |head: &str| !head.is_empty() && head.bytes().all(|byte| byte.is_ascii_digit());
    heading.split_once(": ").filter(|parts| is_number(parts.0)).map_or(heading, |parts| parts.1)
}

pub fn purpose(heading: &str) -> Option<Purpose> {
    /// What a form may put around the word that matters.
    const FILLER: [&str; 15] = [
        "what",
        "is",
        "s",
        "your",
        "please",
        "enter",
        "type",
        "the",
        "full",
        "address",
        "university",
        "school",
        "college",
        "student",
        "optional",
    ];
    const LONGEST: usize = 60;
    let text = folded(heading);
    // `Grade/10.00`, `Points - …` and `… [Score]` are about another column, or about all.
    let is_record = |words: &str| known(words.trim()) == Some(Purpose::Record);
    let lead = text.split_once('/').or(text.split_once(" - ")).map(|parts| parts.0);
    let tail = text.strip_suffix(']').and_then(|text| text.rsplit_once('[')).map(|parts| parts.1);
    if lead.into_iter().chain(tail).any(is_record) {
        return Some(Purpose::Record);
    } else if text == "#" {
        return Some(Purpose::Id);
    } else if text.len() > LONGEST || text.contains(['^', '=', '+', '/']) {
        return None;
    }
    let words =
        || text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    let [all, telling] = [&[][..], &FILLER[..]].map(|left_out| {
        words().filter(|word| !left_out.contains(word)).collect::<Vec<_>>().join(" ")
    });
    // `Name (last, first)`, and the `Name2` that a form makes of a second `Name`.
    let stem = heading
        .split('(')
        .next()
        .unwrap_or_default()
        .trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ');
    let by_stem = || purpose(stem).filter(|own| own.identifies());
    known(&all)
        .or_else(|| known(&telling))
        .or_else(|| (stem.len() < heading.len()).then(by_stem).flatten())
}

/// Whether a heading is only words, such as `Tutor group`, which no problem is.
pub fn is_label(heading: &str) -> bool {
    let is_word = |word: &str| {
        let is_long =
            word.chars().count() > 2 || (word.len() == 2 && word.starts_with(char::is_uppercase));
        is_long && word.chars().all(char::is_alphabetic) && Func::named(word).is_none()
    };
    let text = heading.trim_end_matches(['?', ':', '.']);
    let is_plain = text.chars().all(|letter| letter.is_alphanumeric() || " _".contains(letter));
    (is_plain && text.split([' ', '_']).any(is_word)) || numbered(heading).is_some()
}
