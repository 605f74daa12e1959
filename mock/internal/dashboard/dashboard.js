"use strict";

const notice = document.getElementById("notice");

function say(text) {
  notice.textContent = text;
  notice.hidden = !text;
}

// control calls the control API, and throws its error.
async function control(method, path, body) {
  const reply = await fetch(path, { method, body: JSON.stringify(body) });
  const result = await reply.json();
  if (!reply.ok) {
    throw new Error(result.error);
  }
  return result;
}

// fetchPart returns a part of the page, as the server renders it.
async function fetchPart(path) {
  const reply = await fetch(path);
  const part = document.createElement("template");
  part.innerHTML = await reply.text();
  return part.content;
}

// refresh replaces the parts of the page that have changed.
async function refresh() {
  const live = await fetchPart("/dashboard/live");
  for (const id of ["clock", "faults", "webhooks"]) {
    update(document.getElementById(id), live.getElementById(id));
  }
  for (const id of ["calls", "outbox"]) {
    merge(document.getElementById(id), [...live.getElementById(id).children]);
  }
}

function update(old, fresh) {
  if (old.innerHTML !== fresh.innerHTML) {
    old.replaceChildren(...fresh.childNodes);
  }
}

// merge leaves a list's rows where they are, and keeps an open one even if it is no longer among the latest.
function merge(list, rows) {
  for (const old of [...list.children]) {
    if (!rows.some((row) => row.id === old.id) && !old.querySelector("details[open]")) {
      old.remove();
    }
  }
  rows.forEach((row, index) => {
    const old = document.getElementById(row.id);
    if (!old) {
      list.insertBefore(row, list.children[index] ?? null);
    } else if (row.querySelector("summary")) {
      update(old.querySelector("summary"), row.querySelector("summary"));
    }
  });
}

// fill fetches the content of a call or a mail each time that it is opened.
async function fill(details) {
  if (details.open) {
    details.lastElementChild.replaceChildren(await fetchPart(details.dataset.source));
  }
}

async function poll() {
  const offline = document.getElementById("offline");
  try {
    await refresh();
    offline.hidden = true;
  } catch {
    offline.hidden = false;
  }
  setTimeout(poll, 1000);
}

// copy also works where there is no clipboard API, as on a host other than localhost.
async function copy(button, text) {
  if (navigator.clipboard) {
    await navigator.clipboard.writeText(text);
  } else {
    const field = Object.assign(document.createElement("textarea"), { value: text });
    button.after(field);
    field.select();
    document.execCommand("copy");
    field.remove();
  }
  button.dataset.label ??= button.textContent;
  button.textContent = "Copied";
  setTimeout(() => (button.textContent = button.dataset.label), 1200);
}

function faultOf(form) {
  const { service, operation, effect, times } = Object.fromEntries(new FormData(form));
  return { service, operation, times: Number(times), ...JSON.parse(effect) };
}

// actions are what a button or a form does, by its data-action.
const actions = {
  advance: (form) => control("POST", "/clock", { advance: form.elements.advance.value.trim() }),
  inject: (form) => control("POST", "/faults", faultOf(form)),
  removeFault: (button) => control("DELETE", "/faults?id=" + button.dataset.id),
  async reset() {
    await control("POST", "/reset");
    location.reload();
  },
  // The token on the page may have expired, so this copies a new one.
  async copyToken(button) {
    const reply = await control("POST", "/tokens", { user_id: button.dataset.user });
    button.previousElementSibling.value = reply.access_token;
    await copy(button, reply.access_token);
  },
  async copyVariables(button) {
    const variables = Object.entries(await control("GET", "/env"));
    await copy(button, variables.map(([name, value]) => `${name}=${value}\n`).join(""));
  },
};

async function act(event, element) {
  if (!element) {
    return;
  }
  event.preventDefault();
  try {
    await actions[element.dataset.action](element);
    say("");
  } catch (error) {
    say(error.message);
  }
}

document.addEventListener("click", (event) => act(event, event.target.closest("button[data-action]")));
document.addEventListener("submit", (event) => act(event, event.target.closest("form[data-action]")));
document.addEventListener("focusin", (event) => event.target.readOnly && event.target.select());
document.addEventListener("toggle", (event) => fill(event.target).catch((error) => say(error.message)), true);
notice.addEventListener("click", () => say(""));
poll();
