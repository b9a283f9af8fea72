// Saves a picture as a file.

/** The pixels of a PNG for each pixel of the page, which suits printing. */
const PNG_SCALE = 3;

/** @type {(content: Blob, name: string) => void} */
function download(content, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = name.replace(/,/g, "").replace(/[^\p{L}\p{N}.-]+/gu, "_");
  link.click();
  // The browser reads the content some time after the click.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @type {(svg: string, name: string) => void} */
function saveSvg(svg, name) {
  download(new Blob([svg], { type: "image/svg+xml" }), `${name}.svg`);
}

/** @type {(svg: string, name: string) => Promise<void>} */
async function savePng(svg, name) {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = document.createElement("canvas");
  canvas.width = PNG_SCALE * image.width;
  canvas.height = PNG_SCALE * image.height;
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  canvas.toBlob((png) => png && download(png, `${name}.png`));
}
