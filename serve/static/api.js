// The server's routes for this page. A failure is an Error whose message is for the user.

async function post(route, body) {
  const json = !(body instanceof FormData);
  const response = await fetch(`internal/${route}`, {
    method: "POST",
    headers: json ? { "Content-Type": "application/json" } : {},
    body: json ? JSON.stringify(body) : body,
  }).catch(() => {
    throw new Error("The server cannot be reached. Is refnet serve running?");
  });
  if (response.ok) return response;
  const answer = await response.json().catch(() => null);
  throw new Error(answer?.error?.message ?? `The server answered ${response.status}.`);
}

const ask = async (route, body) => (await post(route, body)).json();

function form(bytes, name) {
  const data = new FormData();
  data.append("file", new Blob([bytes]), name);
  return data;
}

export const readDocument = (bytes, name) => ask("document", form(bytes, name));

export const readStrings = (lines) => ask("strings", lines);

export const tag = (words) => ask("tag", words);

export const pictures = (bytes, name, pages) =>
  ask(`pictures?${pages.map((page) => `page=${page}`).join("&")}`, form(bytes, name));

export const record = (corrections) => ask("export?format=json", corrections);

export async function written(corrections, format) {
  const route = format === "training" ? "annotation" : `export?format=${format}`;
  return (await post(route, corrections)).blob();
}
