// Added to a report by zoom_report.py. It presses one key in each frame, and prints the
// milliseconds from each frame to the next.

async function pressKeys() {
  const picture = /** @type {HTMLElement} */ (document.getElementById("view-picture"));
  const nextFrame = () => new Promise((resolve) => requestAnimationFrame(resolve));
  picture.scrollIntoView();
  await new Promise((resolve) => setTimeout(resolve, 1000));
  const round = [...Array(18).fill(["+", "ArrowRight"]).flat(), ...Array(18).fill("-")];
  const times = [];
  await nextFrame();
  for (const key of Array(5).fill(round).flat()) {
    const start = performance.now();
    picture.dispatchEvent(new KeyboardEvent("keydown", { key }));
    await nextFrame();
    times.push((performance.now() - start).toFixed(1));
  }
  console.log(`frames: ${times.join(" ")};`);
}

addEventListener("load", pressKeys);
