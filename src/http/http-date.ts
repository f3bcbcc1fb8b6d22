/** Reads the dates of RFC 9110. `Date.parse` would read one in local time, and accept much else. */

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

const MONTH = `(?<month>${MONTHS.join('|')})`;
const TIME = '(?<hour>[01]\\d|2[0-3]):(?<minute>[0-5]\\d):(?<second>[0-5]\\d|60)';

const FORMS = [
  // Sun, 06 Nov 1994 08:49:37 GMT
  `\\w{3}, (?<day>\\d\\d?) ${MONTH} (?<year>\\d{4}) ${TIME} GMT`,
  // Sunday, 06-Nov-94 08:49:37 GMT
  `\\w{6,9}, (?<day>\\d\\d)-${MONTH}-(?<year>\\d\\d) ${TIME} GMT`,
  // Sun Nov  6 08:49:37 1994
  `\\w{3} ${MONTH} {1,2}(?<day>\\d\\d?) ${TIME} (?<year>\\d{4})`,
].map((form) => new RegExp(`^${form}\\s*(,|$)`));

type Fields = Record<'year' | 'month' | 'day' | 'hour' | 'minute' | 'second', string>;

/** The time of the date with which a list of header values begins, in milliseconds since 1970. */
export function parseHttpDate(values: string): number | undefined {
  const groups = FORMS.map((form) => form.exec(values)?.groups).find(Boolean);
  if (groups === undefined) return undefined;
  // The cast: each form has all these groups.
  const { year, month, day, hour, minute, second } = groups as Fields;
  const midnight = Date.UTC(fullYearOf(year), MONTHS.indexOf(month), Number(day));
  const isInMonth = new Date(midnight).getUTCDate() === Number(day);
  const seconds = (Number(hour) * 60 + Number(minute)) * 60 + Number(second);
  return isInMonth ? midnight + seconds * 1000 : undefined;
}

/** Two digits mean the latest such year that is at most 50 years away. */
function fullYearOf(digits: string): number {
  if (digits.length === 4) return Number(digits);
  const latest = new Date().getUTCFullYear() + 50;
  return latest - ((latest - Number(digits)) % 100);
}
