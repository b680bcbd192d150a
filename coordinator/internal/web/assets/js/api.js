// Calls SolverService through the bridge, with the user's token.

/** How long a call without a file may take before the coordinator counts as lost. */
const PATIENCE_MS = 30_000;
const MAX_PAGE = 1000;

/** The token is kept for this tab only, and no browser sends it by itself. */
export const token = {
  get: () => sessionStorage.getItem("token") ?? "",
  /** @param {string} value */
  set: (value) => sessionStorage.setItem("token", value),
};

/** A call that failed, with the name of its gRPC code. */
export class Refusal extends Error {
  /**
   * @param {string} code
   * @param {string} message
   */
  constructor(code, message) {
    super(message);
    this.code = code;
  }
}

/** @param {unknown} error */
export const explain = (error) => (error instanceof Error ? error.message : String(error));

/**
 * @param {string} method
 * @param {object} request
 * @param {string} bearer
 */
async function post(method, request, bearer) {
  const download = method === "GetCertificate";
  let response, answer;
  try {
    response = await fetch(`api/${method}`, {
      method: "POST",
      headers: { "Content-Type": "application/json", ...(bearer && { Authorization: `Bearer ${bearer}` }) },
      body: JSON.stringify(request),
      signal: download || method === "SubmitJob" ? null : AbortSignal.timeout(PATIENCE_MS),
    });
    answer = await (download && response.ok ? response.blob() : response.json());
  } catch {
    // An answer that is not JSON comes from a proxy.
    const cause = response && !response.ok ? ` (HTTP ${response.status})` : "";
    throw new Refusal("Unavailable", `The coordinator cannot be reached${cause}.`);
  }
  if (!response.ok) throw new Refusal(answer.code, answer.message);
  return answer;
}

/**
 * @template {keyof Answers} Method
 * @param {Method} method
 * @param {object} request
 * @param {string} bearer
 * @returns {Promise<Answers[Method]>}
 */
export const call = (method, request, bearer = token.get()) => post(method, request, bearer);

/**
 * @param {string} id
 * @returns {Promise<Blob>} the job's certificate, gzipped
 */
export const certificate = (id) => post("GetCertificate", { id, gzip: true }, token.get());

/**
 * Returns the pages of a list, until they hold enough.
 * @template {"ListJobs" | "ListWorkers"} Method
 * @param {Method} method
 * @param {object} request
 * @param {(pages: Answers[Method][]) => boolean} enough
 * @returns {Promise<Answers[Method][]>}
 */
export async function list(method, request, enough = () => false) {
  /** @type {Answers[Method][]} */
  const pages = [];
  let pageToken = "";
  do {
    const page = await call(method, { pageSize: MAX_PAGE, ...request, pageToken });
    pages.push(page);
    pageToken = page.nextPageToken;
  } while (pageToken && !enough(pages));
  return pages;
}
