// Search on a static site. shards.js says which script holds the records of which words.
"use strict";

const MOST_SHARDS = 4; // for one search: a letter or two may begin thousands of words

const input = document.querySelector("input[name=q]");
const statusLine = document.getElementById("status");
const list = document.getElementById("found");
const loading = new Map();

// As words() in authority/matching.py.
function words(text) {
  const plain = text.toLowerCase().replace(/[·\[\]]/g, "").normalize("NFKD").toLowerCase();
  const letters = [...plain.replace(/[\p{M}\p{Lm}\p{Cf}]/gu, "")];
  const spelled = letters.map((letter) => searchIndex.letters[letter] ?? letter).join("");
  return spelled.match(/[\p{L}\p{N}]+/gu) ?? [];
}

function shardsFor(prefix) {
  const firstWords = searchIndex.shards.map(([word]) => word);
  const numbers = [firstWords.findLastIndex((word) => word <= prefix)];
  while (firstWords[numbers.at(-1) + 1]?.startsWith(prefix)) numbers.push(numbers.at(-1) + 1);
  return numbers;
}

function size(numbers) {
  return numbers.reduce((sum, number) => sum + searchIndex.shards[number][1], 0);
}

function load(name) {
  if (!loading.has(name)) {
    const script = document.createElement("script");
    script.src = `${list.dataset.root}_/search/${name}.js`;
    const loaded = new Promise((resolve, reject) => {
      script.onload = () => resolve(searchIndex.loaded[name]);
      script.onerror = () => (loading.delete(name), reject(new Error(script.src)));
    });
    loading.set(name, loaded);
    document.head.append(script);
  }
  return loading.get(name);
}

const withoutScheme = (text) => text.replace(/^(https?:\/\/)?(www\.)?/i, "");

// As _identifier_key() in web/search.py.
function identifierKey(value) {
  return value.toLowerCase().replace(/^https?:\/\/(www\.)?|[\s-]+|\/$/g, "");
}

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

// Each identifier that the text may mean, and the series to look in. Null stands for any.
function* identifiers(text) {
  const address = withoutScheme(text.replace(/^<|>$/g, ""));
  const base = withoutScheme(searchIndex.base);
  const [, label, labelled] = text.match(/^\(?([\w-]+)(?: id)?[): ][: ]*(.+)/i) ?? [];
  yield [text, null];
  if (address.startsWith(base)) {
    yield [decoded(address.slice(base.length).replace(/(\/(index\.[\w.]+)?)?([?#].*)?$/, "")), null];
  }
  if (label) yield [labelled, `(${label.toLowerCase()})`];
  for (const { series, names, pattern, serialLength } of searchIndex.registries) {
    const inAddress = address.match(new RegExp(`^(?:${pattern})$`, "i"))?.groups.id;
    const bare = names.includes(label?.toLowerCase()) ? labelled : text;
    const id = inAddress ? decoded(inAddress) : bare;
    yield [id.replace(/-(\d+)$/, (_, serial) => serial.padStart(serialLength, "0")), series];
  }
}

async function findByIdentifier(text) {
  const found = [];
  for (const [value, series] of identifiers(text)) {
    const wanted = identifierKey(value);
    if (!wanted) continue;
    const number = searchIndex.identifierShards.findLastIndex(([first]) => first <= wanted);
    for (const [key, registry, heading, folder] of await load(`id-${number}`)) {
      if (key === wanted && (series ?? registry) === registry) found.push({ heading, folder });
    }
  }
  return found;
}

async function findByName(typed) {
  if (!typed.length) return { records: [], whole: true };
  const [numbers] = typed.map(shardsFor).sort((one, other) => size(one) - size(other));
  const found = new Map();
  let read = 0;
  while (read < numbers.length && (read < MOST_SHARDS || found.size <= list.dataset.most)) {
    const shards = await Promise.all(numbers.slice(read, (read += MOST_SHARDS)).map(load));
    for (const [key, heading, folder, known] of shards.flat()) {
      if (typed.every((word) => ` ${known}`.includes(` ${word}`))) {
        const opens = words(heading).join(" ").startsWith(typed.join(" "));
        found.set(folder, { key, heading, folder, opens });
      }
    }
  }
  const order = (a, b, field) => (a[field] > b[field]) - (a[field] < b[field]);
  const records = [...found.values()].sort(
    (a, b) => b.opens - a.opens || order(a, b, "key") || order(a, b, "heading"),
  );
  return { records, whole: read >= numbers.length };
}

async function find(text) {
  const [identified, named] = await Promise.all([findByIdentifier(text), findByName(words(text))]);
  const records = new Map([...identified, ...named.records].map((found) => [found.folder, found]));
  return { records: [...records.values()], whole: named.whole };
}

function item({ heading, folder }) {
  const link = document.createElement("a");
  link.href = list.dataset.root + folder + list.dataset.page;
  link.textContent = heading;
  const entry = document.createElement("li");
  entry.append(link);
  return entry;
}

function summary({ records, whole }) {
  const { none, one, many, more } = statusLine.dataset;
  const count = many.replace("{}", records.length.toLocaleString(document.documentElement.lang));
  if (!whole) return more;
  if (records.length > list.dataset.most) return `${count} ${more}`;
  return [none, one][records.length] ?? count;
}

async function search() {
  const query = input.value;
  for (const link of document.querySelectorAll("a.language")) {
    link.search = new URLSearchParams({ q: query });
  }
  try {
    const found = await find(query.trim());
    if (query !== input.value) return;
    list.replaceChildren(...found.records.slice(0, list.dataset.most).map(item));
    statusLine.textContent = query.trim() ? summary(found) : "";
  } catch {
    statusLine.textContent = statusLine.dataset.failed;
  }
}

input.value ||= new URLSearchParams(location.search).get("q") ?? "";
input.addEventListener("input", search);
search();
