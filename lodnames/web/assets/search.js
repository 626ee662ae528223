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

function load(number) {
  if (!loading.has(number)) {
    const script = document.createElement("script");
    script.src = `${list.dataset.root}_/search/${number}.js`;
    const loaded = new Promise((resolve, reject) => {
      script.onload = () => resolve(searchIndex.loaded[number]);
      script.onerror = () => (loading.delete(number), reject(new Error(script.src)));
    });
    loading.set(number, loaded);
    document.head.append(script);
  }
  return loading.get(number);
}

async function find(typed) {
  const [numbers] = typed.map(shardsFor).sort((one, other) => size(one) - size(other));
  const found = new Map();
  let read = 0;
  while (read < numbers.length && (read < MOST_SHARDS || found.size <= list.dataset.most)) {
    const shards = await Promise.all(numbers.slice(read, (read += MOST_SHARDS)).map(load));
    for (const [rank, heading, folder, known] of shards.flat()) {
      if (typed.every((word) => ` ${known}`.includes(` ${word}`))) {
        const opens = words(heading).join(" ").startsWith(typed.join(" "));
        found.set(rank, { rank, heading, folder, opens });
      }
    }
  }
  const records = [...found.values()].sort((a, b) => b.opens - a.opens || a.rank - b.rank);
  return { records, whole: read >= numbers.length };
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
  const typed = words(query);
  for (const link of document.querySelectorAll("a.language")) {
    link.search = new URLSearchParams({ q: query });
  }
  try {
    const found = typed.length ? await find(typed) : { records: [] };
    if (query !== input.value) return;
    list.replaceChildren(...found.records.slice(0, list.dataset.most).map(item));
    statusLine.textContent = typed.length ? summary(found) : "";
  } catch {
    statusLine.textContent = statusLine.dataset.failed;
  }
}

input.value ||= new URLSearchParams(location.search).get("q") ?? "";
input.addEventListener("input", search);
search();
