#!/usr/bin/env python3
"""Write assets/calendars: the lengths of the months of calendars that follow no simple rule.

    pip install borax==4.1.3 hijridate==2.6.0 nepali-datetime==1.0.8.5
    tools/pack_calendars.py
"""

from collections.abc import Callable
from datetime import date
from pathlib import Path

import nepali_datetime  # type: ignore[import-not-found]
from borax.calendars.lunardate import LCalendars, LunarDate  # type: ignore[import-not-found]
from hijridate import Hijri  # type: ignore[import-not-found]

MONTHS = range(1, 13)

# A year's first day, and its months: each one's length and whether it is a leap month.
Year = tuple[date, list[tuple[int, bool]]]


def chinese(year: int) -> Year:
    months = [(days, bool(leap)) for _, days, leap in LCalendars.iter_year_month(year)]
    return LunarDate(year, 1, 1).to_solar_date(), months


def nepali(year: int) -> Year:
    starts = [nepali_datetime.date(year + month // 12, month % 12 + 1, 1).to_datetime_date() for month in range(13)]
    return starts[0], [((starts[month] - starts[month - 1]).days, False) for month in MONTHS]


def ummalqura(year: int) -> Year:
    return Hijri(year, 1, 1).to_gregorian(), [(Hijri(year, month, 1).month_length(), False) for month in MONTHS]


def write(read: Callable[[int], Year], years: range) -> None:
    lines = [f"{years[0]} {read(years[0])[0].isoformat()}"]
    lines += ["".join(f"{days % 10}{'i' * leap}" for days, leap in read(year)[1]) for year in years]
    folder = Path(__file__).resolve().parent.parent / "assets" / "calendars"
    (folder / f"{read.__name__}.txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    write(chinese, range(1900, 2101))
    write(nepali, range(1975, 2100))
    write(ummalqura, range(1343, 1501))
