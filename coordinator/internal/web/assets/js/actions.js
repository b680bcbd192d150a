// The buttons of a job: cancel, resume, download and delete.

import { call, certificate, explain } from "./api.js";
import { formDialog, limits } from "./dialog.js";
import { byId, onClick, render } from "./dom.js";
import { refresh } from "./poll.js";
import * as text from "./text.js";

/** How long a browser is given to start saving a file. */
const SAVING_MS = 60_000;
const MAX_FILE_NAME = 80;

const menu = /** @type {HTMLDetailsElement} */ (byId("download"));

/** @type {Job} */
let job;

/** @param {Job} shown the job that the buttons act on */
export function offerActions(shown) {
  job = shown;
  const focused = document.activeElement;
  byId("cancel").hidden = !text.isActive(job);
  byId("resume").hidden = !job.resumable;
  byId("certificate").hidden = !job.options?.certificate || Boolean(job.certificateError);
  // A button that goes away would take the keyboard's place on the page with it.
  if (focused instanceof HTMLElement && focused.hidden) menu.querySelector("summary")?.focus();
}

/** @param {() => Promise<unknown>} action */
async function attempt(action) {
  render(byId("refusal"));
  try {
    await action();
  } catch (error) {
    render(byId("refusal"), explain(error));
  }
  refresh();
}

/** @param {string} format */
async function result(format) {
  const { content } = await call("ExportJob", { id: job.id, format });
  return new Blob([Uint8Array.from(atob(content), (c) => c.charCodeAt(0))], { type: "application/octet-stream" });
}

/** @param {string} format */
async function download(format) {
  const name = text.title(job).replace(/[^\p{L}\p{N}_-]+/gu, "-").slice(0, MAX_FILE_NAME);
  const file = await (format === "jsonl.gz" ? certificate(job.id) : result(format));
  const link = document.createElement("a");
  link.href = URL.createObjectURL(file);
  link.download = `${name}.${format}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), SAVING_MS);
}

function closeMenu() {
  menu.open = false;
  menu.querySelector("summary")?.focus();
}

const resumeDialog = formDialog("resume-dialog", async (data) => {
  await call("ResumeJob", { id: job.id, ...limits(data) });
  refresh();
});

const deleteDialog = formDialog("delete-dialog", async () => {
  await call("DeleteJob", { id: job.id });
  location.hash = "#/";
});

byId("cancel").addEventListener("click", () => attempt(() => call("CancelJob", { id: job.id })));
byId("resume").addEventListener("click", resumeDialog.open);
byId("delete").addEventListener("click", deleteDialog.open);
onClick(menu, "format", (format) => {
  closeMenu();
  attempt(() => download(format));
});
menu.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") closeMenu();
});
addEventListener("click", (event) => {
  if (!event.composedPath().includes(menu)) menu.open = false;
});
