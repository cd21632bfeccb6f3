// The server holds the state and draws every part. This sends it edits, and puts what it draws in place.
const byId = (id) => document.getElementById(id);
const TYPING_PAUSE_MS = 400;
const typing = new Map();
let sending = Promise.resolve();
let unsent = 0;
let controls = "";

// Changes a node in place, so that focus, scrolling and open sections survive an update.
function morph(old, fresh) {
  if (old.nodeName !== fresh.nodeName) return old.replaceWith(fresh);
  if (old.nodeType !== Node.ELEMENT_NODE) return void (old.nodeValue = fresh.nodeValue);
  if (old.nodeName === "DETAILS") fresh.open = old.open;
  if (old.isEqualNode(fresh)) return;
  for (const { name } of [...old.attributes]) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  morphChildren(old, fresh);
}

function morphChildren(old, fresh) {
  const [have, want] = [[...old.childNodes], [...fresh.childNodes]];
  want.forEach((node, i) => (have[i] ? morph(have[i], node) : old.append(node)));
  have.slice(want.length).forEach((node) => node.remove());
}

function fill(id, html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  morphChildren(byId(id), template.content);
}

// Each field shows the server's value, unless it is being typed in or an edit is on its way.
function settleFields() {
  if (unsent > 0) return;
  for (const field of byId("controls").querySelectorAll("input, select")) {
    if (field.type === "checkbox") field.checked = field.defaultChecked;
    else if (field.options) field.value = field.querySelector("[selected]").value;
    else if (!typing.has(field) && field.value !== field.defaultValue) field.value = field.defaultValue;
  }
}

function refuse(message) {
  byId("refusal").textContent = message;
  byId("refusal").hidden = !message;
}

function send(control) {
  const value = control.type === "checkbox" ? String(control.checked) : control.value;
  const body = JSON.stringify({ action: control.dataset.action, site: control.dataset.site, value });
  unsent++;
  sending = sending.then(async () => {
    const refusal = await fetch("/edit", { method: "POST", headers: { "Content-Type": "application/json" }, body }).then(
      (reply) => reply.text(),
      () => "The workbench has stopped, so that change was not made.",
    );
    unsent--;
    refuse(refusal);
    if (refusal) settleFields();
  });
}

// Arrows and Enter act at once. Typing acts after a pause, and only if it is a usable number so far.
function typed(event) {
  const field = event.target;
  if (field.type !== "number") return;
  clearTimeout(typing.get(field)?.timer);
  const draft = { sent: typing.get(field)?.sent };
  draft.timer = setTimeout(() => {
    if (!field.value || !field.validity.valid) return;
    draft.sent = field.value;
    send(field);
  }, TYPING_PAUSE_MS);
  typing.set(field, draft);
}

function finishTyping(field) {
  const draft = typing.get(field);
  clearTimeout(draft?.timer);
  typing.delete(field);
  return draft?.sent;
}

function committed({ target: field }) {
  // Sent twice, a value would be evaluated again just as the click that left its field asks for the result.
  if (finishTyping(field) === field.value) return;
  if (!field.validity.badInput) return send(field);
  refuse("That is not a number.");
  field.value = field.defaultValue;
}

function show(view) {
  document.title = view.title;
  if (byId("status").textContent !== view.status) byId("status").textContent = view.status;
  document.body.classList.toggle("busy", view.busy);
  document.body.classList.toggle("stale", view.stale);
  if (view.controls !== controls) fill("controls", (controls = view.controls));
  settleFields();
  fill("faults", view.faults);
  if (view.panels !== null) fill("panels", view.panels);
}

async function follow() {
  for (let seen = { revision: -1, drawn: -1 }; ; ) {
    const view = await fetch(`/view?after=${seen.revision}&drawn=${seen.drawn}`)
      .then((reply) => (reply.ok ? reply.json() : null))
      .catch(() => null);
    if (view) {
      show((seen = view));
    } else {
      byId("status").textContent = "The workbench has stopped. Run layby serve to start it again.";
      document.body.className = "bench stale";
      seen = { revision: -1, drawn: -1 };
      await new Promise((resume) => setTimeout(resume, 2000));
    }
  }
}

byId("controls").addEventListener("input", typed);
byId("controls").addEventListener("change", committed);
byId("controls").addEventListener("focusout", ({ target }) => finishTyping(target));
byId("controls").addEventListener("click", ({ target }) => target.matches("button") && send(target));
follow();
