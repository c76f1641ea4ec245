//! The names of the months of each calendar, as Plotly spells them.

use super::{Calendar, Month};
use crate::locale::NameWidth;

// Each is its short name, and after `=` its long one if that differs.
const CHINESE: &str =
    "一=一月,二=二月,三=三月,四=四月,五=五月,六=六月,七=七月,八=八月,九=九月,十=十月,十一=十一月,十二=十二月";
const COPTIC: &str = "Tho=Thout,Pao=Paopi,Hath=Hathor,Koi=Koiak,Tob=Tobi,Mesh=Meshir,Pat=Paremhat,Pad=Paremoude,\
     Pash=Pashons,Pao=Paoni,Epi=Epip,Meso=Mesori,PiK=Pi Kogi Enavot";
const DISCWORLD: &str = "Ick,Off=Offle,Feb=February,Mar=March,Apr=April,May,Jun=June,Gru=Grune,Aug=August,Spu=Spune,\
     Sek=Sektober,Emb=Ember,Dec=December";
const ETHIOPIAN: &str = "Mes=Meskerem,Tik=Tikemet,Hid=Hidar,Tah=Tahesas,Tir,Yek=Yekatit,Meg=Megabit,Mia=Miazia,Gen=Genbot,\
     Sen=Sene,Ham=Hamle,Neh=Nehase,Pag=Pagume";
const HEBREW: &str = "Nis=Nisan,Iya=Iyar,Siv=Sivan,Tam=Tammuz,Av,Elu=Elul,Tis=Tishrei,Che=Cheshvan,Kis=Kislev,Tev=Tevet,\
     She=Shevat,Ada=Adar,Ad2=Adar II";
const ISLAMIC: &str = "Muh=Muharram,Saf=Safar,Rab1=Rabi' al-awwal,Rab2=Rabi' al-thani,Jum1=Jumada al-awwal,\
     Jum2=Jumada al-thani,Raj=Rajab,Sha'=Sha'aban,Ram=Ramadan,Shaw=Shawwal,DhuQ=Dhu al-Qi'dah,\
     DhuH=Dhu al-Hijjah";
const NANAKSHAHI: &str = "Che=Chet,Vai=Vaisakh,Jet=Jeth,Har=Harh,Saw=Sawan,Bha=Bhadon,Ass=Assu,Kat=Katak,Mgr=Maghar,Poh,\
     Mgh=Magh,Pha=Phagun";
const NEPALI: &str = "Bai=Baisakh,Je=Jestha,As=Ashadh,Shra=Shrawan,Bha=Bhadra,Ash=Ashwin,Kar=Kartik,Mang=Mangsir,\
     Pau=Paush,Ma=Mangh,Fal=Falgun,Chai=Chaitra";
const PERSIAN: &str = "Far=Farvardin,Ord=Ordibehesht,Kho=Khordad,Tir,Mor=Mordad,Sha=Shahrivar,Meh=Mehr,Aba=Aban,Aza=Azar,\
     Dey,Bah=Bahman,Esf=Esfand";

impl Calendar {
    /// `None` where the months are the Gregorian ones, whose names depend on the language.
    pub(in crate::locale::format) fn month_name(self, month: Month, width: NameWidth) -> Option<String> {
        let names = match self {
            Self::Gregorian | Self::Julian | Self::Taiwan | Self::Thai => return None,
            Self::Mayan => return Some(month.number.to_string()),
            Self::Chinese => CHINESE,
            Self::Coptic => COPTIC,
            Self::Discworld => DISCWORLD,
            Self::Ethiopian => ETHIOPIAN,
            Self::Hebrew => HEBREW,
            Self::Islamic | Self::UmmAlQura => ISLAMIC,
            Self::Jalali | Self::Persian => PERSIAN,
            Self::Nanakshahi => NANAKSHAHI,
            Self::Nepali => NEPALI,
        };
        let both = names.split(',').nth(month.number as usize - 1)?;
        let (short, long) = both.split_once('=').unwrap_or((both, both));
        let name = if matches!(width, NameWidth::Short) { short } else { long };
        Some(format!("{}{name}", if month.is_leap { "闰" } else { "" }))
    }
}
