// While a chapter is printed, its hints, solutions and folded answers stand at its end.
const undoings = [];

function onPaper(tag, className, textContent = "") {
  const element = Object.assign(document.createElement(tag), { textContent });
  element.className = `on-paper ${className}`;
  undoings.push(() => element.remove());
  return element;
}

function unfold(fold) {
  if (fold.open) return;
  fold.open = true;
  undoings.push(() => fold.removeAttribute("open"));
}

function useLightTheme() {
  const root = document.documentElement.dataset;
  const theme = root.theme;
  root.theme = "light";
  undoings.push(() => Object.assign(root, { theme }));
}

/** Move folds under a heading at the end, and leave a line that says where they are. */
function moveToEnd(end, folds, heading, pointer) {
  const line = onPaper("p", "see-answer", pointer);
  folds[0].before(line);
  end.append(onPaper("h3", "", heading), ...folds);
  undoings.push(() => line.after(...folds));
}

window.addEventListener("beforeprint", () => {
  const article = document.querySelector(".bd-article");
  const all = article.querySelectorAll(".exercise, .answer-fold:not(.exercise *)");
  const places = [...all].filter((place) => !window.isLeftOut(place));
  useLightTheme();
  article.querySelectorAll(".fold:not(.code-fold)").forEach(unfold);
  if (!places.length) return;
  const end = onPaper("section", "answers-on-paper");
  end.append(onPaper("h2", "", "Answers, hints and solutions"));
  let count = 0;
  for (const place of places) {
    if (place.matches(".exercise")) {
      const title = place.querySelector(".admonition-title").textContent;
      const folds = [...place.querySelectorAll(":scope > :is(.hint-fold, .solution-fold)")];
      moveToEnd(end, folds, title, "The hints and the solution are at the end.");
    } else {
      count += 1;
      moveToEnd(end, [place], `Answer ${count}`, `See answer ${count} at the end.`);
    }
  }
  article.append(end);
});

window.addEventListener("afterprint", () => {
  while (undoings.length) undoings.pop()();
});
