import { printParseErrorCode, visit } from "jsonc-parser";
import { PresetError, type Problem } from "../errors.js";
import { LIMITS } from "../limits.js";
import { formatNumber } from "../text/numbers.js";
import { addEntry, emptyObject, type Node, type Origin, problemAt, tooDeep } from "./tree.js";

const SYNTAX: Readonly<Record<string, string>> = {
  InvalidNumberFormat: "a malformed number",
  UnexpectedEndOfNumber: "a malformed number",
  PropertyNameExpected: "expected a key in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: "expected a colon after the key",
  CommaExpected: "expected a comma before this",
  CloseBraceExpected: "a closing } is missing",
  CloseBracketExpected: "a closing ] is missing",
  EndOfFileExpected: "text after the end of the preset",
  UnexpectedEndOfComment: "a comment is never closed",
  UnexpectedEndOfString: "a closing double quote is missing; a backslash just before one must be doubled",
  InvalidCharacter: "a control character inside quotes",
};

/** The likely cause of a syntax error, judged from the text around it. */
function explain(code: string, text: string, offset: number, length: number): string {
  const token = text.slice(offset, offset + Math.min(length, 40));
  const before = text.slice(Math.max(0, offset - 40), offset);
  const commaNumber = /^\d/.test(token) && /-?[\d.]+,$/.exec(before);
  if (commaNumber) {
    return `a decimal comma in ${commaNumber[0]}${token}: write a decimal point, and no thousands separator`;
  }
  if (/[\u2018-\u201f\xab\xbb]/.test(token))
    return 'curly quotes, as a word processor types them: use straight double quotes (")';
  if (token.startsWith("'")) return 'single quotes: use double quotes (")';
  if (/^(<{7}|={7}|>{7})/.test(token)) return "an unresolved merge conflict";
  if (token.startsWith("#")) return `unexpected ${token}: a colour goes in double quotes, and a comment starts with //`;
  const what = SYNTAX[code] ?? "keys and text go in double quotes, and numbers are written like 0.5";
  return token === "" ? `${what}; the file ends too soon` : `unexpected ${JSON.stringify(token)}: ${what}`;
}

/** Spaces that come with text pasted from a web page, outside strings and comments, become plain ones. */
function withPlainSpaces(text: string): string {
  if (!/[\u00a0\u200b\u202f\u3000\ufeff]/.test(text)) return text;
  const plain = (line: string) =>
    line.replace(/"(?:[^"\\]|\\.)*"?|[\u00a0\u200b\u202f\u3000\ufeff]/g, (part) => (part[0] === '"' ? part : " "));
  return text.split("\n").map(plain).join("\n");
}

function verbatimOf(token: string): string {
  return token.slice(1, -1).replace(/\\(["\\/]|u[\da-fA-F]{4})/g, (sequence) => JSON.parse(`"${sequence}"`) as string);
}

/** Reads JSON with comments and trailing commas. Throws on bad syntax; duplicate keys go into `problems`. */
export function parseJson(source: string, start: Origin, problems: Problem[]): Node {
  const text = withPlainSpaces(source);
  const at = (line: number): Origin => (start.line === undefined ? start : { ...start, line: start.line + line });
  const open: Node[] = [];
  let root: Node | undefined;
  let key = "";
  let keyLine = 0;
  let badEscapeAt = -1;
  let values = 0;

  const originOf = (line: number) => at(open.at(-1)?.kind === "object" ? keyLine : line);
  const add = (node: Node) => {
    if (++values > LIMITS.values) {
      throw new PresetError([
        problemAt(node.origin, undefined, `too many values: the limit is ${formatNumber(LIMITS.values)}`),
      ]);
    }
    const parent = open.at(-1);
    if (parent?.kind === "object") addEntry(parent, key, node, problems);
    else if (parent?.kind === "list") parent.items.push(node);
    else root = node;
    if (node.kind !== "scalar" && open.push(node) > LIMITS.nesting) throw tooDeep(node.origin);
  };
  const close = () => void open.pop();

  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line) => add(emptyObject(originOf(line))),
      onArrayBegin: (_offset, _length, line) => add({ kind: "list", origin: originOf(line), items: [] }),
      onObjectEnd: close,
      onArrayEnd: close,
      onObjectProperty(name, _offset, _length, line) {
        [key, keyLine] = [name, line];
      },
      onLiteralValue(value: unknown, offset, length, line) {
        const token = typeof value === "string" ? text.slice(offset, offset + length) : "";
        const verbatim = token.includes("\\") ? verbatimOf(token) : undefined;
        add({ kind: "scalar", origin: originOf(line), value: offset === badEscapeAt ? verbatim : value, verbatim });
      },
      onError(error, offset, length, line) {
        const code = printParseErrorCode(error);
        // A backslash that starts no escape can only mean itself, as in a Windows path.
        if (code === "InvalidEscapeCharacter" || code === "InvalidUnicode") badEscapeAt = offset;
        else
          throw new PresetError([
            ...problems,
            problemAt(at(line), undefined, `invalid JSON: ${explain(code, text, offset, length)}`),
          ]);
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  if (root) return root;
  throw new PresetError([problemAt(start, undefined, 'it is empty; the smallest preset is { "effect": "ripple" }')]);
}
