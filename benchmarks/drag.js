// Drags a widget's slider to and fro, and counts the pictures that the browser loads meanwhile.
// The slider passes 30 positions a second, so that the hand is never what limits the rate.
window.drag = async (handle, seconds) => {
  const image = handle.closest(".jp-OutputArea-output").querySelector("img.widget-image");
  const track = handle.closest(".noUi-base").getBoundingClientRect();
  const sweep = Number(handle.getAttribute("aria-valuemax")) / 30;
  const send = (type, clientX) =>
    handle.dispatchEvent(
      new MouseEvent(type, { bubbles: true, buttons: Number(type !== "mouseup"), clientX }),
    );
  const loads = [];
  const clock = () => performance.now() / 1000;
  image.onload = () => loads.push(clock());

  const grip = handle.getBoundingClientRect();
  send("mousedown", grip.left + grip.width / 2);
  const start = clock();
  while (clock() < start + seconds) {
    send("mousemove", track.left + track.width * Math.abs((((clock() - start) / sweep) % 2) - 1));
    await new Promise(requestAnimationFrame);
  }
  send("mouseup", track.left);
  const [end, count] = [clock(), loads.length];
  while (clock() < Math.max(end, ...loads) + 0.7) await new Promise(requestAnimationFrame);
  return { rate: count / (end - start), lag: Math.max(0, ...loads.map((time) => time - end)) };
};

// Moves a hands-on figure's handle, which the mouse already holds, in circles: once in each frame.
window.circle = async (handle, seconds) => {
  const svg = handle.closest("svg");
  const { left, top } = handle.getBoundingClientRect();
  const times = [];
  const start = performance.now();
  while (performance.now() < start + 1000 * seconds) {
    const angle = times.length / 10;
    const [clientX, clientY] = [left + 50 * Math.cos(angle), top + 50 * Math.sin(angle)];
    const began = performance.now();
    svg.dispatchEvent(new PointerEvent("pointermove", { pointerId: 1, clientX, clientY }));
    svg.getBBox(); // makes the browser lay out what has changed
    times.push(performance.now() - began);
    await new Promise(requestAnimationFrame);
  }
  if (handle.getBoundingClientRect().left === left) throw new Error("The handle did not move.");
  return { times, rate: times.length / seconds };
};
