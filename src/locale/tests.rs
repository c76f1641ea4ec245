use super::NameWidth::{Long, Short};
use super::*;

fn locale(tag: &str) -> Locale {
    Locale::new(tag).unwrap()
}

fn patterns(tag: &str) -> [String; 3] {
    [DatePattern::DayMonth, DatePattern::MonthYear, DatePattern::DayMonthYear]
        .map(|pattern| locale(tag).date_pattern(pattern).to_owned())
}

#[test]
fn names_come_from_cldr() {
    assert_eq!(locale("fr_CA.UTF-8").tag(), "fr-CA");
    assert_eq!(locale("de").month(3, Long), "März");
    assert_eq!(locale("de-AT").month(1, Long), "Jänner");
    assert_eq!((locale("ru").month(5, Long), locale("ru").month_in_date(5, Long)), ("май", "мая"));
    assert_eq!((locale("es").weekday(1, Long), locale("es").weekday(7, Short)), ("lunes", "dom"));
    assert_eq!((locale("ja").month(12, Short), locale("ja").day_period(true)), ("12月", "午後"));
    assert_eq!((Locale::default().month(0, Long), Locale::default().month(13, Long)), ("", ""));
}

#[test]
fn date_patterns_follow_the_locale() {
    assert_eq!(patterns("en"), ["%b %-d", "%b %Y", "%b %-d, %Y"]);
    assert_eq!(patterns("en-US"), patterns("en"));
    assert_eq!(patterns("fr"), ["%-d %b", "%b %Y", "%-d %b %Y"]);
    assert_eq!(patterns("de"), ["%-d. %b", "%b %Y", "%-d. %b %Y"]);
    assert_eq!(patterns("ja"), patterns("zh"));
    assert_eq!(patterns("zh"), ["%-m月%-d日", "%Y年%-m月", "%Y年%-m月%-d日"]);
    assert_eq!(cldr::to_strftime("d 'de' MMM 'o''c' y G"), "%-d de %b o'c %Y");
}

#[test]
fn separators_go_with_latin_digits() {
    let marks = |tag| format!("1{}000{}5", locale(tag).group_separator(), locale(tag).decimal_separator());
    assert_eq!(
        ["en", "de", "es", "fr", "ar-EG"].map(marks),
        ["1,000.5", "1.000,5", "1.000,5", "1\u{202f}000,5", "1,000.5"]
    );
}

#[test]
fn knows_many_languages_and_their_direction() {
    let tags = "af am ar az be bg bn bs ca cs cy da de el en-GB es et eu fa fi fil fr ga gl gu ha he hi hr hu hy id ig is \
                it ja jv ka kk km kn ko ky lo lt lv mk ml mn mr ms my nb ne nl nn or pa pl ps pt pt-PT ro ru sd si sk sl \
                so sq sr sr-Latn sv sw ta te th tk tr uk ur uz vi yo yue zh zh-TW zu";
    for tag in tags.split_whitespace() {
        assert_eq!(locale(tag).is_right_to_left(), ["ar", "fa", "he", "ps", "sd", "ur"].contains(&tag), "{tag}");
        let [day_month, month_year, _] = patterns(tag);
        assert!(day_month.contains('d') && month_year.contains("%Y"), "{tag}: {day_month}, {month_year}");
    }
}

#[test]
fn an_unknown_tag_is_an_error() {
    for tag in ["xx", "french", "", "und", "fr--CA"] {
        assert!(Locale::new(tag).unwrap_err().message().contains("not a known locale"), "{tag}");
    }
}

#[test]
fn a_po_catalog_overrides_words_and_names() {
    let po = "msgid \"Others\"\nmsgstr \"Le \"\n  \"\\\"reste\\\"\"\n\nmsgid \"January\"\nmsgstr \"Nivôse\"\n\
              #, fuzzy\nmsgid \"March\"\nmsgstr \"?\"\nmsgctxt \"verb\"\nmsgid \"May\"\nmsgstr \"peut\"\n\
              msgid \"June\"\nmsgstr \"\"\nmsgid \"{a} of {b}\"\nmsgstr \"{b} : {a}\"";
    let french = locale("fr").with_catalog_bytes(po.as_bytes()).unwrap();
    assert_eq!(french.translate("Others"), "Le \"reste\"");
    assert_eq!([1, 3, 5, 6].map(|month| french.month(month, Long)), ["Nivôse", "mars", "mai", "juin"]);
    assert_eq!(french.format("{a} of {b}", &[("a", "{b}"), ("b", "x")]), "x : {b}");
}

#[test]
fn a_po_catalog_is_read_in_its_charset_and_errors_name_the_line() {
    let latin = b"msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=ISO-8859-1\\n\"\nmsgid \"a\"\nmsgstr \"\xe9\"";
    assert_eq!(Locale::default().with_catalog_bytes(latin).unwrap().translate("a"), "é");
    assert_eq!(Locale::default().with_catalog_bytes(b"msgid \"a\"\nmsgstr \"b").unwrap_err().line(), Some(2));
}

#[test]
fn reads_mo_catalogs_of_either_byte_order_and_refuses_cut_ones() {
    for write in [u32::to_le_bytes, u32::to_be_bytes] {
        let header = [0x9504_12de, 0, 1, 28, 36, 0, 0, 6, 44, 5, 51];
        let bytes = [header.map(write).as_flattened(), b"Monday\0Lunes\0"].concat();
        assert_eq!(Locale::default().with_catalog_bytes(&bytes).unwrap().weekday(1, Long), "Lunes");
        for length in 4..bytes.len() - 1 {
            assert!(Locale::default().with_catalog_bytes(&bytes[..length]).is_err());
        }
    }
}

fn with_header(charset: &str, entries: &[u8]) -> Result<Locale> {
    let header = format!(
        "# charset=KOI8-R\n#, fuzzy\nmsgid \"\"\nmsgstr \"Content-Type: text/plain; char\"\n\"set={charset}\\n\"\n"
    );
    Locale::default().with_catalog_bytes(&[header.as_bytes(), entries].concat())
}

/// The translations are those of `msgfmt` and `msgunfmt | msgconv -t UTF-8`.
#[test]
fn a_po_catalog_is_read_as_msgfmt_reads_it() {
    let cases: [(&str, &[u8], &str); 17] = [
        ("UTF-8", br#"msgid "a" msgstr "\303" "\226v\xc3\xa4 \1011""#, "Övä A1"),
        ("UTF-8", br#"msgid "a" msgstr "\a\b\f\v\t\\n" # A remark."#, "\x07\x08\x0c\x0b\t\\n"),
        ("UTF-8", b"domain \"x\"\r\nmsgid\r\n\"a\"\r\nmsgstr \"b\\\nc\"\r\n", "bc"),
        ("UTF-8", br#"msgid "a" msgid_plural "as" msgstr [0] "one" msgstr[1] "many""#, "one"),
        ("UTF-8", b"#, c-format, fuzzy\n#| msgid \"b\"\nmsgid \"a\" msgstr \"b\"", "a"),
        ("UTF-8", b"#, no-fuzzy\nmsgid \"a\" msgstr \"b\"", "b"),
        ("UTF-8", b"#, fuzzy\n#~ msgid \"b\"\n#~ msgstr \"c\"\nmsgid \"a\" msgstr \"b\"", "b"),
        ("UTF-8", b"#, fuzzy\nmsgctxt \"\" msgid \"a\" msgstr \"c\"\nmsgid \"a\" msgstr \"b\"", "b"),
        ("UTF-8", "msgid \"charset=latin1\" msgstr \"x\" msgid \"a\" msgstr \"é\"".as_bytes(), "é"),
        ("CHARSET", "msgid \"a\" msgstr \"é\"".as_bytes(), "é"),
        ("ISO_8859-2", b"msgid \"a\" msgstr \"\\263\xb1\"", "łą"),
        ("CP932", b"msgid \"a\" msgstr \"\x95\x5c\\n\x94\x5c\"", "表\n能"),
        ("SHIFT_JIS", br#"msgid "a" msgstr "\225\\""#, "表"),
        ("CP950", b"msgid \"a\" msgstr \"\xb3\x5c\"", "許"),
        ("GBK", b"msgid \"a\" msgstr \"\x81\x5c\"", "乗"),
        ("CP949", b"msgid \"a\" msgstr \"\xc7\xd1\"", "한"),
        ("CP874", b"msgid \"a\" msgstr \"\xa1\"", "ก"),
    ];
    for (charset, entries, expected) in cases {
        assert_eq!(with_header(charset, entries).unwrap().translate("a"), expected, "{}", entries.escape_ascii());
    }
}

#[test]
fn a_header_may_hold_a_character_that_ends_in_a_backslash() {
    let po = b"msgid \"\" msgstr \"Team: \x95\x5c\" \"\\nContent-Type: text/plain; charset=CP932\\n\" msgid \"a\" msgstr \"\x94\x5c\"";
    assert_eq!(Locale::default().with_catalog_bytes(po).unwrap().translate("a"), "能");
}

#[test]
fn text_that_is_not_in_the_catalogs_charset_is_an_error() {
    for (charset, entries) in
        [("UTF-8", &br#"msgid "a" msgstr "\326""#[..]), ("EUC-JP", b"msgid \"a\" msgstr \"\xff\"")]
    {
        let error = with_header(charset, entries).unwrap_err();
        assert!(error.message().contains(charset) && error.line() == Some(6), "{error}");
    }
    assert!(with_header("JOHAB", b"msgid \"a\" msgstr \"\xd0\x65\"").unwrap_err().message().contains("`JOHAB`"));
}

#[test]
fn a_mo_catalog_has_the_charset_of_its_header() {
    let compile = |messages: &[(&[u8], &[u8])], write: fn(u32) -> [u8; 4]| {
        let count = messages.len() as u32;
        let (mut words, mut strings) = (vec![0x9504_12de, 0, count, 28, 28 + 8 * count, 0, 0], Vec::new());
        for string in messages.iter().map(|it| it.0).chain(messages.iter().map(|it| it.1)) {
            words.extend([string.len() as u32, 28 + 16 * count + strings.len() as u32]);
            strings.extend(string.iter().chain(&[0]));
        }
        words.into_iter().flat_map(write).chain(strings).collect::<Vec<u8>>()
    };
    for write in [u32::to_le_bytes, u32::to_be_bytes] {
        let header = b"Content-Type: text/plain; charset=CP932\n";
        let messages: [(&[u8], &[u8]); 4] =
            [(b"", header), (b"a\0as", b"\x95\x5c\0many"), (b"charset=latin1", b"x"), (b"verb\x04a", b"no")];
        let bytes = compile(&messages, write);
        assert_eq!(Locale::default().with_catalog_bytes(&bytes).unwrap().translate("a"), "表");
    }
}

#[test]
fn our_words_follow_the_language_and_else_stay_english() {
    let no_data = |tag| locale(tag).translate("No data").to_owned();
    assert_eq!(
        ["pt-BR", "zh", "zh-TW", "zh-Hans-HK", "sv"].map(no_data),
        ["Sem dados", "无数据", "無資料", "无数据", "No data"]
    );
    let title = locale("ja").format("{value} by {category}", &[("value", "件数"), ("category", "月")]);
    assert_eq!(title, "月別の件数");
}

#[test]
fn a_translated_placeholder_is_an_error() {
    let error =
        Locale::default().with_catalog_bytes(b"msgid \"Sum of {field}\"\nmsgstr \"Somme de {champ}\"").unwrap_err();
    assert!(error.message().contains("{champ}") && error.line() == Some(2), "{error}");
}

/// Every built-in catalog translates just these messages, and keeps their placeholders.
pub(crate) fn assert_catalogs_hold(expected: &[&str]) {
    let sorted = |texts: Vec<&str>| texts.into_iter().map(str::to_owned).collect::<std::collections::BTreeSet<_>>();
    let placeholders = |message: &str| sorted(catalog::placeholders(message).collect());
    for (name, text) in catalog::BUILT_IN {
        let catalog = catalog::parse(text.as_bytes()).unwrap();
        let messages = sorted(catalog.keys().map(String::as_str).collect());
        assert_eq!(messages, sorted(expected.to_vec()), "{name}");
        for (english, translation) in &catalog {
            assert_eq!(placeholders(english), placeholders(translation), "{name}: {english}");
        }
    }
}
