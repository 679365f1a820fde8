// Rushes an order, once the planner has seen what that costs.

import { act, ask, confirmed, post } from "./actions.js";
import { moment } from "./moment.js";

/** @param {string} [time] */
const minute = (time) => moment(time) || "an unknown time";

/** @param {string} id */
async function rush(id) {
  const cost = await post("/api/v1/orders/rush", JSON.stringify({ id }));
  const lines = [
    `It would be finished at ${minute(cost.expected_if_rushed)}, in place of ${minute(cost.expected)}.`,
    `That takes ${cost.more_glass_m2.toFixed(1)} m² more glass.`,
    cost.makes_late.length ? `It makes late: ${cost.makes_late.join(", ")}.` : "It makes no other order late.",
  ];
  if ((await ask(lines.join("\n"), ["Rush it"])) < 0) return;
  await post("/api/v1/orders/rush", JSON.stringify({ id, confirm: true }));
  confirmed("It is rushed.");
}

document.addEventListener("click", (event) => {
  if (event.target.matches("#rush")) act(() => rush(event.target.value));
});
