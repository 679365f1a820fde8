/**
 * Writes a date or a time of the API as the pages do. It is in the plant's zone already, which need not be the browser's.
 * @param {string} [text]
 */
export function moment(text) {
  if (!text) return "";
  const weekday = new Date(text.slice(0, 10)).toLocaleDateString("en", { weekday: "short", timeZone: "UTC" });
  return `${weekday} ${text.slice(0, 16).replace("T", " ")}`;
}
