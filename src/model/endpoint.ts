// The host that the model comes from, and the credentials for it. They are kept apart from the address, which is printed.

const DEFAULT_ENDPOINT = "https://huggingface.co";
/** A password may hold any character, so it runs to the last `@`. An `@` in a path, after a host and its port, is none. */
const WITH_CREDENTIALS = /^(\w+:\/\/)?([^/:]*|[^/:]*:(?!\d+\/|\/\/).*)@(.*)$/s;

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function endpointOf(env = process.env): { address: string; password?: string } {
  const given = (env.HF_ENDPOINT?.trim() || DEFAULT_ENDPOINT).replace(/\/+$/, "");
  const [, scheme = "", credentials, rest] = WITH_CREDENTIALS.exec(given) ?? [];
  return rest === undefined ? { address: given } : { address: scheme + rest, password: unescaped(credentials) };
}

/** The `Authorization` header, and the variable that it comes from. */
export function authorisationOf(env = process.env): { header: string; variable: string } | undefined {
  const [{ password }, token] = [endpointOf(env), env.HF_TOKEN?.trim()];
  if (password) {
    const pair = password.includes(":") ? password : `${password}:`;
    return { header: `Basic ${Buffer.from(pair).toString("base64")}`, variable: "HF_ENDPOINT" };
  }
  // A request would refuse such a header with an error that quotes it.
  if (token && /[^!-~]/.test(token)) throw new Error("HF_TOKEN holds a space or another character that no token has");
  return token ? { header: `Bearer ${token}`, variable: "HF_TOKEN" } : undefined;
}
