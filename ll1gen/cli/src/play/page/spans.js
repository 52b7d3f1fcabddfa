// Spans of a text, and how they move when it is edited. That keeps colours and marks on their text until the server
// sends new ones.

/** @typedef {{ start: number, end: number }} Span */
/** @typedef {Span & { growth: number }} Change The span that was replaced, and how much longer the text became. */

/**
 * The one replacement that turns a text into another.
 * @param {string} before
 * @param {string} after
 * @returns {Change}
 */
export function changeBetween(before, after) {
  const shorter = Math.min(before.length, after.length);
  const growth = after.length - before.length;
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let end = before.length;
  while (end > start && end + growth > start && before[end - 1] === after[end + growth - 1]) end--;
  return { start, end, growth };
}

/**
 * Where some spans are after a change. Text that is typed in a span or at its end becomes a part of it. A span whose
 * text is gone is dropped.
 * @template {Span} T
 * @param {T[]} spans
 * @param {Change} change
 * @returns {T[]}
 */
export function moved(spans, { start, end, growth }) {
  if (start === end && growth === 0) return spans;
  const result = [];
  for (const span of spans) {
    if (span.start >= end) {
      result.push({ ...span, start: span.start + growth, end: span.end + growth });
    } else if (span.start >= start) {
      if (span.end > end) result.push({ ...span, start: end + growth, end: span.end + growth });
    } else if (span.end >= end) {
      result.push({ ...span, end: span.end + growth });
    } else {
      result.push(span.end > start ? { ...span, end: start } : span);
    }
  }
  return result;
}

/**
 * The first index at which a test holds, or else the count. The test must hold at all later indices too.
 * @param {number} count
 * @param {(index: number) => boolean} holds
 */
export function firstWhere(count, holds) {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
