// Sending an order, and hearing the news of it.
import { words } from "./page.js";

// It has one order in hand at most: a new one cancels the last.
export class Channel {
  cancel() { this.stopper?.abort(); }

  // Gives all the news in one, or null if it was cancelled. `hear` gets each piece as it comes.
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
