// Lists the workers, with what each is doing.

import { byId, empty, html, render } from "./dom.js";
import * as text from "./text.js";

/** @type {Record<string, string>} */
const DOING = { node: "solving", pricing: "pricing", trials: "trying branches of", proof: "proving", dive: "diving in" };

/** @param {WorkerInfo[]} workers */
export function drawWorkers(workers) {
  if (workers.length === 0) {
    render(byId("workers"), empty(
      html("strong", {}, "No worker is connected"),
      html("span", {}, "Jobs wait until one joins with ", html("code", {}, "colonnade worker"), ".")));
    return;
  }
  render(byId("workers"), ...workers.map(entry));
}

/** @param {WorkerInfo} worker */
function entry({ name, threads, tasks, completed }) {
  const done = Object.values(completed).reduce((sum, n) => sum + Number(n), 0);
  const use = tasks.length > 0 ? `${tasks.length} of ${text.count(threads, "thread")} busy` : `${text.count(threads, "thread")} idle`;
  return html("div", { class: "worker" },
    html("h3", {}, html("bdi", {}, name), html("small", {}, `${use} · ${text.count(done, "task")} done`)),
    html("ul", {}, ...tasks.map(taskLine)));
}

/**
 * Lists those that work on one job, or hides the list if none does.
 * @param {WorkerInfo[]} workers
 * @param {string} id
 */
export function drawCrew(workers, id) {
  const lines = workers.flatMap(({ name, tasks }) => tasks.filter((task) => task.jobId === id).map((task) =>
    html("li", {}, html("bdi", {}, name), html("span", {}, doing(task)), html("small", {}, text.duration(text.seconds(task.elapsed))))));
  byId("crew-card").hidden = lines.length === 0;
  render(byId("crew"), ...lines);
}

/** @param {Task} task */
function doing({ kind, depth }) {
  if (kind === "heuristic") return "looking for plans";
  return `${DOING[kind] ?? kind} ${depth === 0 ? "the root node" : `a node at depth ${depth}`}`;
}

/** @param {Task} task */
function taskLine(task) {
  const { jobId, owner, elapsed } = task;
  return html("li", {},
    html("a", { href: `#/job/${jobId}`, title: `A job of ${owner}` }, `#${jobId}`),
    html("span", {}, doing(task)),
    html("small", {}, text.duration(text.seconds(elapsed))));
}
