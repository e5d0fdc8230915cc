// How a search goes, or went.

import { eventsOf, keepUp, pause } from "../api.js";
import { figures, h } from "../dom.js";
import { convergence } from "../drawing/convergence.js";
import { percent, seconds, withUnit } from "../words.js";

export const COMPILING =
  "The solver is being compiled for this machine, which is needed once for each model.";

/** Calls `refresh` with the points of the curve after each batch of events, until it returns false. */
export function follow(jobId, signal, refresh) {
  return keepUp(signal, async () => {
    const points = [];
    let [earlier, goesOn] = [0, true];
    for await (const events of eventsOf(jobId, signal)) {
      for (const event of events) {
        // Each attempt counts its seconds from 0.
        if (event.kind === "progress") points.push({ ...event, seconds: earlier + event.seconds });
        else if (event.kind === "state") earlier = points.at(-1)?.seconds ?? 0;
      }
      goesOn = await refresh(points);
    }
    return goesOn && pause(1000).then(() => true);
  });
}

export function searchOf(job, points, money) {
  const limit = job.model.uncertainty?.type === "sampled" ? "Optimistic limit" : "Nothing beats";
  const list = [
    job.bound != null && [limit, withUnit(job.bound, money)],
    job.gap != null && [
      "Gap",
      job.gap > 1e-9 && job.gap < 1e-5 ? "under 0.001%" : percent(Number(job.gap.toFixed(8))),
    ],
    job.seconds != null && ["Solving time", seconds(job.seconds)],
    job.checking_seconds >= 1 && ["Checking time", seconds(job.checking_seconds)],
  ];
  return h(
    ".halves",
    job.compiling && h("p.faint", COMPILING),
    figures(list.filter(Boolean).map(([label, text]) => ({ label, text }))),
    job.objective != null && h(".stack.tight", convergence(points)),
  );
}
