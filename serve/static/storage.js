// What the browser keeps, by a document's key: the document once, and its corrections at each edit.

const VERSION = 1;
const STORES = ["documents", "corrections"];

const opened = new Promise((resolve, reject) => {
  const request = indexedDB.open("refnet", VERSION);
  request.onupgradeneeded = () =>
    STORES.forEach((name) => request.result.createObjectStore(name, { keyPath: "key" }));
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});
const otherTabs = new BroadcastChannel("refnet");

/** Run `work` on both stores in one transaction, and give the results of the requests it returns. */
async function transact(mode, work) {
  const transaction = (await opened).transaction(STORES, mode);
  const requests = work(...STORES.map((name) => transaction.objectStore(name)));
  transaction.commit(); // at once, so that a reload cannot get in between
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(requests.map((request) => request.result));
    transaction.onabort = () => reject(transaction.error);
  });
}

/** A document and its corrections; neither if there is none, or the browser forbids storage. */
export const load = (key) =>
  transact("readonly", (...stores) => stores.map((store) => store.get(key))).catch(() => []);

/** Every document's corrections, the latest first. */
export async function list() {
  const [all] = await transact("readonly", (_, store) => [store.getAll()]).catch(() => [[]]);
  return all.sort((a, b) => b.time - a.time);
}

export async function save(paper, history) {
  const { key, source } = paper;
  await transact("readwrite", (_, store) => [
    store.put({ key, source, time: Date.now(), history }),
  ]);
  otherTabs.postMessage(key);
}

export const keep = (paper) => transact("readwrite", (store) => [store.put(paper)]);

export const forget = (key) =>
  transact("readwrite", (...stores) => stores.map((store) => store.delete(key)));

/** Hear of another tab's edits, which this tab's next one would otherwise overwrite. */
export function watch(key, listener, signal) {
  const hear = async ({ data }) => {
    const [, corrections] = data === key ? await load(key) : [];
    if (corrections) listener(corrections.history);
  };
  otherTabs.addEventListener("message", hear, { signal });
}
