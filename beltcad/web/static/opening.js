/** The ways to another spec: a fresh start, an example, a file or a link. */

import { fragmentOf, textIn } from "./address.js";
import { byId, dialogById, html, inputById, messageOf, refill } from "./dom.js";
import { fileIsEmpty, nameOfFile, openFile } from "./file.js";
import { ask } from "./server.js";
import { openText, store } from "./store.js";

/** @import { Example } from "./types.js" */

export const FIRST_SPEC = `name = "my drive"

[duty]
power_kw = 5.5
speed_rpm = 1450
driven_speed_rpm = 720
service_factor = 1.2
`;

/** @type {Example[]} */
const STARTS = [
  { name: "A drive", about: "Give power and speeds. Belt and pulleys are chosen.", text: FIRST_SPEC },
  {
    name: "A linear axis",
    about: "An open toothed belt that moves a carriage.",
    text: `name = "my axis"

[carriage]
mass_kg = 2
speed_m_s = 0.5
acceleration_m_s2 = 5

[belt]
section = "HTD-3M"

[belt.ends]
near_mm = [300, 10]
gap_mm = 40

[[pulley]]
name = "motor"
teeth = 24
at_mm = [0, 0]

[[pulley]]
name = "idler"
teeth = 24
at_mm = [600, 0]
idler = true
`,
  },
  {
    name: "A train",
    about: "A large ratio, shared between several belts.",
    text: `name = "my train"
kind = "train"

[duty]
power_kw = 0.75
speed_rpm = 1450
driven_speed_rpm = 145
service_factor = 1.2
`,
  },
  {
    name: "One V pulley",
    about: "A single part, with its drawing.",
    text: 'kind = "pulley"\n\n[belt]\nsection = "SPA"\ncount = 2\n\n[[pulley]]\ndiameter_mm = 125\nbore_mm = 24\n',
  },
  {
    name: "One toothed pulley",
    about: "To machine or to print.",
    text: 'kind = "pulley"\n\n[belt]\nsection = "HTD-5M"\nwidth_mm = 15\n\n[[pulley]]\nteeth = 24\nbore_mm = 12\n',
  },
];

const dialog = dialogById("open-dialog");

/** @param {() => Promise<unknown>} opening */
async function attempt(opening) {
  try {
    await opening();
    dialog.close();
  } catch (error) {
    if (!dialog.open) dialog.showModal();
    byId("open-error").textContent = messageOf(error);
  }
}

/** @param {File} file */
export function openDropped(file) {
  return attempt(async () => openText((await ask("decode", file)).text, { fromFile: false, anew: true }));
}

/** @param {string} address */
export function openLink(address) {
  return attempt(() => openText(textIn(address), { fromFile: false, anew: true }));
}

/** @param {Example} example */
function card({ name, about, text }) {
  // It may become the file's content only where that has none to lose.
  const click = () => attempt(() => openText(text, { fromFile: fileIsEmpty(), anew: true }));
  return html(
    "button",
    { click, title: about },
    html("strong", {}, name.replaceAll("-", " ")),
    html("span", {}, about),
  );
}

/** @param {Example[]} examples */
export function startOpening(examples) {
  const name = nameOfFile();
  const back = () => attempt(() => openFile(FIRST_SPEC));
  const own =
    name && html("button", { click: back }, html("strong", {}, name), html("span", {}, "Your file, as it is saved."));
  refill(byId("starts"), ...STARTS.map(card), own);
  refill(byId("examples"), ...examples.map(card));
  byId("open").addEventListener("click", () => {
    byId("open-error").textContent = inputById("open-link").value = inputById("open-file").value = "";
    dialog.showModal();
  });
  inputById("open-file").addEventListener("change", () => {
    for (const file of inputById("open-file").files ?? []) openDropped(file);
  });
  inputById("open-link").addEventListener("change", () => openLink(inputById("open-link").value));
  addEventListener("hashchange", async () => {
    await openLink(location.hash);
    // The address must hold the spec on the screen, also where the link was refused.
    history.replaceState(null, "", fragmentOf(store.version.text));
  });
}
