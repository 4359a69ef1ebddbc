import { facts } from "../embedded.ts";
import { fieldsOf } from "./Form.tsx";
import { Question } from "./Question.tsx";
import { chosenTab, Tabs } from "./Tabs.tsx";

const OFTEN_USED = ["start", "to", "rows"];

/** Every command, for what the other views have no place for. */
export function AllQuestions() {
  const names = Object.keys(facts.questions);
  const question = chosenTab("All questions", names);
  const main = fieldsOf(question).filter((field) => field.isPositional || OFTEN_USED.includes(field.name));
  return (
    <section class="one answers" aria-label="All questions">
      <Tabs view="All questions" names={names}>
        <h2>{facts.questions[question]?.summary}</h2>
        <Question
          key={question}
          id={`any ${question}`}
          question={question}
          verb="Ask"
          main={main.map((field) => field.name)}
        />
      </Tabs>
    </section>
  );
}
