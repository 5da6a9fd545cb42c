// The boxes in which a reader answers. What is typed stays in this browser's localStorage, as
// "mdslab-answer:NAME" or "mdslab-written:NAME": {"text": …, "checked": true or false}.

// A browser may refuse storage. The boxes then work as well, but forget.
function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(key)) ?? {};
  } catch {
    return {};
  }
}

function remember(key, text, checked) {
  try {
    localStorage.setItem(key, JSON.stringify({ text, checked }));
  } catch (error) {
    console.info("Answers will not be kept:", error);
  }
}

function setUpAnswer(form) {
  const [input, output] = [form.querySelector("input"), form.querySelector("output")];
  const key = `mdslab-answer:${form.dataset.exercise}`;

  function judge() {
    const { key, advice } = form.dataset;
    const verdict = window.verdict(input.value, JSON.parse(key));
    const isGap = advice && verdict.outcome !== "right"; // in a self-test, which nobody can fail
    return isGap ? { outcome: "untried", reply: `○ ${advice}` } : verdict;
  }

  function show(checked) {
    const { outcome = "", reply = "" } = checked ? judge() : {};
    const code = (textContent) => Object.assign(document.createElement("code"), { textContent });
    form.dataset.outcome = outcome;
    output.replaceChildren(...reply.split("`").map((part, k) => (k % 2 ? code(part) : part)));
  }

  function change(checked) {
    show(checked);
    remember(key, input.value, checked);
  }

  input.addEventListener("input", () => change(false));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    change(true);
  });
  for (const option of form.parentElement.querySelectorAll("ul > li:not(details *)")) {
    const letter = option.querySelector("strong")?.textContent.match(/^([a-z])\.$/)?.[1];
    if (!letter) continue;
    option.classList.add("option");
    option.addEventListener("click", () => {
      input.value = letter;
      change(false);
    });
  }
  const { text = "", checked } = recall(key);
  input.value = text;
  show(checked);
  form.hidden = false;
}

function setUpWriting(area) {
  const key = `mdslab-written:${area.dataset.written}`;
  area.value = recall(key).text ?? "";
  area.addEventListener("input", () => remember(key, area.value, false));
}

document.querySelectorAll("[data-exercise]").forEach(setUpAnswer);
document.querySelectorAll("[data-written]").forEach(setUpWriting);
