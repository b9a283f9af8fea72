// Serves a folder and igv.js on loopback, with the byte ranges that indexed formats need.
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";

const IGV = new URL("node_modules/igv/dist/igv.esm.js", import.meta.url);
const PAGE = '<!doctype html><link rel="icon" href="data:,"><div id="igv"></div>';

/** Returns the server, its address, and the name of each file that has been asked for. */
export async function serve(folder) {
  const served = new Set();
  const server = createServer((request, response) => {
    const name = basename(request.url.split("?")[0]);
    const send = (status, headers, body) => response.writeHead(status, headers).end(body);
    if (name === "") return send(200, { "Content-Type": "text/html" }, PAGE);
    if (name === "igv.js")
      return send(200, { "Content-Type": "text/javascript" }, readFileSync(IGV));
    if (!existsSync(join(folder, name))) return send(404, {});

    served.add(name);
    const bytes = readFileSync(join(folder, name));
    const range = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? "");
    if (!range) return send(200, { "Content-Length": bytes.length }, bytes);
    const first = Number(range[1]);
    const last = Math.min(Number(range[2] || Infinity), bytes.length - 1);
    if (first > last) return send(416, { "Content-Range": `bytes */${bytes.length}` });
    const headers = { "Content-Range": `bytes ${first}-${last}/${bytes.length}` };
    send(206, headers, bytes.subarray(first, last + 1));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { server, served, url: `http://127.0.0.1:${server.address().port}/` };
}
