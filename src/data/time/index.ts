export { type Calendar, calendarOf } from "./calendars.ts"
export { convertTimes, fromDate, type Period, periodOf, toDate } from "./convert.ts"
export { type CalendarDate, type CalendarInstant, type DateInput, formatDate } from "./dates.ts"
export { JD_CALENDAR, JD_UNITS, julianDates, parseTimeUnits, type TimeUnits } from "./timeUnits.ts"
