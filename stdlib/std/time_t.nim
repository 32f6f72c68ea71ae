## C's `time_t`.

type Time* = distinct int64 ## Seconds since the start of 1970.
