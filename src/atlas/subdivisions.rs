//! The codes of states, provinces and cantons, many of which are also the codes of countries.

/// Of the USA, Canada, Brazil, Australia, Germany, Switzerland, India and the Netherlands.
const CODES: [&str; 8] = [
    "AK AL AR AS AZ CA CO CT DC DE FL GA GU HI IA ID IL IN KS KY LA MA MD ME MI MN MO MP MS MT NC ND NE NH NJ NM NV NY \
     OH OK OR PA PR RI SC SD TN TX UT VA VI VT WA WI WV WY",
    "AB BC MB NB NL NS NT NU ON PE QC SK YT",
    "AC AL AM AP BA CE DF ES GO MA MG MS MT PA PB PE PI PR RJ RN RO RR RS SC SE SP TO",
    "ACT NSW NT QLD SA TAS VIC WA",
    "BB BE BW BY HB HE HH MV NI NW RP SH SL SN ST TH",
    "AG AI AR BE BL BS FR GE GL GR JU LU NE NW OW SG SH SO SZ TG TI UR VD VS ZG ZH",
    "AN AP AR AS BR CG CH CT DD DH DL DN GA GJ HP HR JH JK KA KL LA LD MH ML MN MP MZ NL OD OR PB PY RJ SK TG TN TR TS \
     UK UP UT WB",
    "DR FL FR GE GR LI NB NH OV UT ZE ZH",
];

/// Whether one country has a state, a province or a canton for each of these codes, in any letter case.
pub(crate) fn are_subdivisions(codes: &[&str]) -> bool {
    !codes.is_empty() && CODES.iter().any(|own| has_all(own, codes))
}

/// As [`are_subdivisions`], where that country can't be the USA.
pub(crate) fn are_foreign_subdivisions(codes: &[&str]) -> bool {
    are_subdivisions(codes) && !has_all(CODES[0], codes)
}

fn has_all(own: &str, codes: &[&str]) -> bool {
    codes.iter().all(|code| own.split(' ').any(|it| it.eq_ignore_ascii_case(code)))
}
