import { expect, onTestFinished, test, vi } from "vitest";
import { showStatus } from "./node.ts";

/** Standard output and error on one terminal, whose lines are returned. */
function terminal() {
  const lines = [""];
  let column = 0;
  const stream = () => ({
    isTTY: true,
    write(text) {
      for (const letter of text) {
        const line = lines.pop();
        if (letter === "\n") lines.push(line, "");
        else lines.push(line.slice(0, column) + letter + line.slice(column + 1));
        column = letter === "\n" ? 0 : column + 1;
      }
    },
    clearLine: () => lines.push(lines.pop().slice(0, column)),
    cursorTo(place) {
      column = place;
    },
  });
  for (const name of ["stdout", "stderr"]) vi.spyOn(process, name, "get").mockReturnValue(stream());
  onTestFinished(() => vi.restoreAllMocks());
  return lines;
}

test("what a program prints during a run is not mixed with the bar", () => {
  const lines = terminal();
  const { write } = process.stdout;
  showStatus("####...... 40 %");
  process.stdout.write("drag 3\n");
  showStatus("#####..... 50 %");
  process.stderr.write("note\n");
  showStatus("######.... 60 %");
  expect(lines).toEqual(["drag 3", "note", "######.... 60 %"]);
  showStatus("");
  expect(lines).toEqual(["drag 3", "note", ""]);
  expect(process.stdout.write).toBe(write);
});
