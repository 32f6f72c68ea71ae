## Points in time, spans, calendars, time zones, and their text.
##
## `Time` is a point in time and `Duration` a fixed span. `DateTime` is a point as some zone
## writes it, and `TimeInterval` a span in calendar units. Leap seconds are not counted.
##
## Patterns of `format` and `parse`:
##
## | pattern | meaning |
## |---|---|
## | `d`, `dd` | day of the month; the doubled forms pad with a zero |
## | `ddd`, `dddd` | short and full name of the weekday |
## | `M`, `MM`, `MMM`, `MMMM` | month as a number, short name, full name |
## | `yy`, `yyyy`, `YYYY` | year of the era: two digits, at least four, unpadded |
## | `uuuu`, `UUUU` | year with a sign, where 0 is 1 BC: padded, unpadded |
## | `g` | `AD` or `BC` |
## | `V`, `VV`, `GG`, `GGGG` | ISO 8601 week, and its year |
## | `H`, `HH`, `h`, `hh` | hour of 24, hour of 12 |
## | `t`, `tt` | `A` or `P`, `AM` or `PM` |
## | `m`, `mm`, `s`, `ss` | minute, second |
## | `fff`, `ffffff`, `fffffffff` | milli-, micro-, nanoseconds |
## | `z`, `zz`, `zzz`, `zzzz` | offset: `+7`, `+07`, `+07:00`, `+07:00:00`; `Z` in UTC |
## | `ZZZ`, `ZZZZ` | offset without colons |
##
## Spaces and `- / : ( ) [ ] , .` stand for themselves. Other text goes in single quotes, and `''` is a quote.

import private/[calendar, clocks, datetimes, instants, timeformats, timeintervals, timeparsing]

export timeintervals, timeparsing, epochTime, getTime, cpuTime
export calendar except newYearsDay, dayNumber, yearOfDay, weekdayOfDay, isoWeekStart, checkDate
export datetimes except wallClock, onWallClock
export instants except divideDown, remainderUp, describeAmounts
export timeformats except FormatPiece, piecesOf
