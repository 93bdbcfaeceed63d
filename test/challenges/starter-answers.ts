// The reference solutions make the hidden outputs, so each statement is also read here, by another method where possible.

const upTo = (n) => Array.from({ length: n }, (_, index) => index + 1);
const sum = (values) => values.reduce((total, value) => total + Number(value), 0);
const gcd = (a, b) => (b === 0 ? a : gcd(b, a % b));
const factors = (n, by = 2) =>
  n === 1 ? [] : n % by === 0 ? [by, ...factors(n / by, by)] : factors(n, by + 1);
const isPrime = (n) => n > 1 && factors(n).length === 1;
const tosses = (n) => (n === 1 ? 0 : 1 + tosses(n % 2 === 0 ? n / 2 : 3 * n + 1));
const lastDigit = (n) => (n < 10 ? n : lastDigit(sum([...String(n)])));
const numeral = (value, [one, five, ten]) =>
  value === 9 ? one + ten : value === 4 ? one + five : (value > 4 ? five : "") + one.repeat(value % 5);

function lastStanding(n, k) {
  const ring = upTo(n);
  for (let at = 0; ring.length > 1; ring.splice(at, 1)) at = (at + k - 1) % ring.length;
  return ring[0];
}

function greatestDepth(walk) {
  const depths = upTo(walk.length).map((end) => 2 * walk.slice(0, end).replaceAll(")", "").length - end);
  return Math.min(...depths) < 0 || depths.at(-1) !== 0 ? -1 : Math.max(...depths);
}

/** Each function takes the lines of an input, and gives the line or the lines of the output. */
export const ANSWERS = {
  "add-two-numbers": (a, b) => a + b,
  "hello-tarpit": () => "Hello, tarpit!",
  countdown: (n) => upTo(n).reverse(),
  "the-larger-one": Math.max,
  staircase: (n) => upTo(n).map((width) => "#".repeat(width)),
  "missing-ticket": (n, ...back) => upTo(n).filter((ticket) => !back.includes(ticket)),
  fibonacci: (n) => Math.round(((1 + Math.sqrt(5)) / 2) ** n / Math.sqrt(5)),
  "hours-without-digits": (days) => 24 * days,
  fizzbuzz: (n) => upTo(n).map((each) => (each % 3 ? "" : "Fizz") + (each % 5 ? "" : "Buzz") || each),
  "black-box": (n) => sum([...String(n)].map((digit) => "1000001021"[digit])),
  "times-by-other-means": (a, b) => a * b,
  "greatest-common-divisor": gcd,
  "signs-only": (word) => [...word].reverse().join(""),
  hailstones: tosses,
  "postage-stamp": lastDigit,
  "square-root": (n) => Math.floor(Math.sqrt(n)),
  "prime-factors": (n) => factors(n),
  "last-one-standing": lastStanding,
  "roman-numerals": (n) =>
    ["M", "CDM", "XLC", "IVX"]
      .map((letters, at) => numeral(+String(n).padStart(4, "0")[at], letters))
      .join(""),
  "look-and-say": (digits) => String(digits).replace(/(.)\1*/g, (run, digit) => `${run.length}${digit}`),
  "how-deep": greatestDepth,
};

/** These starters have a checker. Each function tells whether the numbers of an output answer an input. */
export const RIGHT_ANSWERS = {
  "any-divisor": (n, [divisor, ...rest]) =>
    rest.length === 0 && divisor > 1 && divisor < n && n % divisor === 0,
  "two-primes": (n, primes) => primes.length === 2 && primes.every(isPrime) && sum(primes) === n,
  "four-squares": (n, roots) =>
    roots.length === 4 && Math.min(...roots) >= 0 && sum(roots.map((root) => root ** 2)) === n,
  queens: (n, columns) =>
    columns.length === n &&
    columns.every((column) => column >= 1 && column <= n) &&
    [0, 1, -1].every((slope) => new Set(columns.map((column, row) => column + slope * row)).size === n),
};
