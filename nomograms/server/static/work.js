// Sending an order to the server, and receiving its updates.
import { words } from "./page.js";

// A connection that runs one order at a time: a new order cancels the last.
export class Channel {
  cancel() { this.stopper?.abort(); }

  // Sends an order, and returns its updates merged, or null if it was cancelled. `hear` gets each update as it comes.
  async send(job, order, hear = () => {}) {
    this.cancel();
    const { signal } = this.stopper = new AbortController();
    const heard = {};
    try {
      const response = await fetch(`work/${job}`, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(order), signal });
      const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
      for (let rest = "", isOver = false; !isOver;) {
        const { value = "\n", done } = await reader.read();
        const lines = value.includes("\n") ? (rest + value).split("\n") : [rest + value];
        [rest, isOver] = [lines.pop(), done];
        lines.filter((line) => line && !signal.aborted).map((line) => JSON.parse(line)).forEach((news) => { Object.assign(heard, news); hear(news); });
      }
    } catch (error) {
      if (!(error instanceof TypeError || error instanceof SyntaxError || signal.aborted)) throw error;
    }
    return signal.aborted ? null : { findings: [{ level: "error", text: words.unreachable, fields: ["result"] }], ...heard };
  }
}
