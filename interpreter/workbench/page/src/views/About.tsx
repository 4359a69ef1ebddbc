import { facts } from "../embedded.ts";
import { beginGuide } from "./Guide.tsx";

export function About() {
  return (
    <article class="one prose">
      <h2>tersitu {facts.version}</h2>
      <p>
        A small exact language for the arithmetical astronomy of Babylonia and Roman Egypt. This one file holds all of
        it. It makes no request to any server, and your readings never leave this machine.{" "}
        <button type="button" class="link" onClick={beginGuide}>
          Show the guided example
        </button>
      </p>
      <h3>Your work</h3>
      <p>
        Your schemes and fragments are kept by this browser as you type, and are lost if its data are cleared. To keep
        them for good, or to send them, download them or save the page with your work in it. To bring them into a newer
        page, drop the saved one on it.
      </p>
      <h3>Typing a fragment</h3>
      <p>
        The first row names the columns: <code>line</code>, <code>year</code>, <code>month</code>, <code>day</code>,{" "}
        <code>sign</code>, <code>degrees</code>, or the columns of a scheme; and <code>body</code> for a horoscope or an
        almanac. Write <code>20;30</code> or <code>κ λ</code>. An <code>x</code> is a lost digit, and <code>?</code> or
        a dot below marks a doubt. What is in brackets is restored, and is never evidence. Where the numbers of the
        lines jump, rows are lost. Each cell says how it was understood.
      </p>
      <h3>Keys</h3>
      <p>
        Tab moves from part to part, and the arrow keys within a list, a table or a row of keys. In the grid, Enter or
        F2 opens a cell and Esc leaves; after a run of Tabs, Enter begins the next row. In the editor, Ctrl+Space
        completes a word, F8 goes to the next fault, and Ctrl+F searches. Ctrl+Z undoes in both.
      </p>
      <h3>Sources</h3>
      <p>
        Each scheme names its source. Most follow Alexander Jones,{" "}
        <cite>Studies in the Astronomy of the Roman Period</cite> I–III and <cite>Notes on Astronomical Papyri</cite>,
        and Friedhelm Hoffmann and Jones on P. Carlsberg 638. The bundled papyri are their readings, model-transcribed
        from the articles. Modern theory is computed here by Astronomy Engine, and every result that uses it states its
        error.
      </p>
      <h3>Libraries and fonts, with their licences</h3>
      {facts.credits.map(({ name, version, licence, text }) => (
        <details key={`${name} ${version}`}>
          <summary>
            {name} {version} <i>{licence}</i>
          </summary>
          <pre>{text}</pre>
        </details>
      ))}
    </article>
  );
}
