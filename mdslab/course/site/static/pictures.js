// An explorer's frames are files named after the positions of its controls.
const PLAY_INTERVAL = 350;

function position(input) {
  return input.type === "checkbox" ? Number(input.checked) : Number(input.value);
}

function setUpExplorer(figure) {
  const image = figure.querySelector(".picture img");
  const inputs = [...figure.querySelectorAll("[data-texts]")];
  const texts = inputs.map((input) => JSON.parse(input.dataset.texts));
  const address = (state) => `${figure.dataset.frames}${state.join("-")}.webp`;
  const loaded = new Map();

  // The frames one move away are fetched ahead, so that a slider is smooth on a slow connection.
  function loadAhead() {
    const state = inputs.map(position);
    for (const [control, values] of texts.entries()) {
      for (const value of values.keys()) {
        const src = address(state.map((old, k) => (k === control ? value : old)));
        if (!loaded.has(src)) loaded.set(src, Object.assign(new Image(), { src }));
      }
    }
  }

  function update() {
    const state = inputs.map(position);
    image.src = address(state);
    for (const panel of figure.querySelectorAll(".panels image"))
      panel.setAttribute("href", address(state));
    inputs.forEach((input, k) => {
      if (input.type !== "range") return;
      input.setAttribute("aria-valuetext", texts[k][state[k]]);
      input.nextElementSibling.textContent = texts[k][state[k]];
    });
  }

  // The caption names the default setting, so print shows the default frame.
  const still = image.cloneNode();
  still.className = "for-print";
  image.classList.add("for-screen");
  image.after(still);

  figure.addEventListener("input", update);
  for (const event of ["focusin", "pointerenter", "change"])
    figure.addEventListener(event, loadAhead);
  for (const button of figure.querySelectorAll(".play")) setUpPlay(button, update);
  figure.querySelector(".control-bar").hidden = false;
  figure.classList.add("live");
  update();
}

function setUpPlay(button, update) {
  const slider = button.parentElement.querySelector("input");
  let timer = null;

  function stop() {
    clearInterval(timer);
    timer = null;
    button.textContent = "Play";
  }

  function step() {
    slider.stepUp();
    update();
    if (slider.value === slider.max) stop();
  }

  slider.addEventListener("input", stop);
  button.addEventListener("click", () => {
    if (timer !== null) return stop();
    if (slider.value === slider.max) slider.value = 0;
    update();
    timer = setInterval(step, PLAY_INTERVAL);
    button.textContent = "Pause";
  });
}

document.querySelectorAll(".explorer").forEach(setUpExplorer);
for (const picture of document.querySelectorAll(".picture:not(:has(.panels))")) {
  picture.addEventListener("click", () => picture.classList.toggle("enlarged"));
}
