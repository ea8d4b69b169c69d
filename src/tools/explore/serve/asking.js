// Asks the server for a translation once the typing pauses. Only the newest question gets an answer.

/** @typedef {{ name: string, text: string, level: number }} Submission */
/** @typedef {Data | { error: string }} Answer */

/** In milliseconds. */
const TYPING_PAUSE = 250;
const BUSY_PAUSE = 700;

let newestQuestion = 0;

/** @param {number} milliseconds */
function pause(milliseconds) {
  return new Promise((resume) => setTimeout(resume, milliseconds));
}

/**
 * @param {Submission} submission
 * @returns {Promise<Answer | "busy">}
 */
async function post(submission) {
  const response = await fetch("translate", {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(submission),
  });
  return response.status === 503 ? "busy" : response.json();
}

/**
 * @param {Submission} submission
 * @param {number} delay
 * @returns {Promise<Answer | null>} Nothing if a newer question has been asked since.
 */
async function ask(submission, delay) {
  const question = ++newestQuestion;
  await pause(delay);
  while (question === newestQuestion) {
    // The first try may meet a connection that the server has just given up as idle.
    const answer = await post(submission)
      .catch(() => post(submission))
      .catch(() => ({ error: "the server does not answer; is `adres explore --serve` running?" }));
    if (answer !== "busy") return question === newestQuestion ? answer : null;
    await pause(BUSY_PAUSE);
  }
  return null;
}
