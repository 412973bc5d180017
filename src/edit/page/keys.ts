// The page's keyboard shortcuts. A text field keeps its own keys, its undo included.

type Actions = Readonly<Record<string, (() => void) | undefined>>;

const TEXT_FIELD = "textarea, input:not([type=range], [type=radio], [type=checkbox], [type=file], [type=color])";
const TAKES_SPACE = "button:not(#surface, #handles *), select, input:not([type=range])";

/** `withControl` are by their key in lower case, or in upper case for Shift. */
export function listenToKeys(withControl: Actions, plain: Actions): void {
  // Space presses a button that was reached with Tab. After a click it pauses, and does not press that button again.
  let wasClicked = false;
  const onPointer = () => {
    wasClicked = true;
  };
  addEventListener("pointerdown", onPointer, true);

  const actionFor = ({ key, ctrlKey, metaKey, shiftKey, target }: KeyboardEvent) => {
    const [isTyping, takesSpace] = [TEXT_FIELD, TAKES_SPACE].map((selector) => (target as Element).matches(selector));
    const letter = shiftKey ? key.toUpperCase() : key.toLowerCase();
    if (document.querySelector("dialog[open]")) return undefined;
    if (ctrlKey || metaKey) return isTyping && letter !== "s" ? undefined : withControl[letter];
    return isTyping || (key === " " && takesSpace && !wasClicked) ? undefined : plain[key];
  };

  // lil-gui stops keys from bubbling, so they are caught on the way down.
  const onKey = (event: KeyboardEvent) => {
    wasClicked &&= event.key !== "Tab";
    const action = actionFor(event);
    if (action) event.preventDefault();
    action?.();
  };
  addEventListener("keydown", onKey, true);

  // A browser has one undo history for all fields, and would go on to change a field that the user has left.
  let typedIn: EventTarget | null = null;
  addEventListener(
    "keydown",
    ({ target }) => {
      typedIn = target;
    },
    true,
  );
  addEventListener(
    "beforeinput",
    (event) => /^history/.test(event.inputType) && event.target !== typedIn && event.preventDefault(),
    true,
  );
}
