// The HTTP client of the download. Node's own `fetch` ignores the proxy variables, so undici's is used.

function variable(name: string): { name: string; value: string } | undefined {
  const found = [name.toLowerCase(), name].find((spelling) => process.env[spelling]?.trim());
  return found === undefined ? undefined : { name: found, value: String(process.env[found]).trim() };
}

function isExempt({ hostname }: URL): boolean {
  const hosts = variable("NO_PROXY")?.value.split(/[,\s]+/) ?? [];
  return hosts.some((host) => host === "*" || `.${hostname}`.endsWith(`.${host.replace(/^\*?\.|:\d+$/g, "")}`));
}

/** A proxy's address, or "" for none. One that cannot be used is an error only if the request to `url` would need it. */
function proxyFrom(name: string, url: URL, isNeeded: boolean): string {
  const proxy = variable(name);
  if (!proxy) return "";
  // As in curl, an address with no scheme is an HTTP proxy.
  const address = proxy.value.includes("://") ? proxy.value : `http://${proxy.value}`;
  if (/^https?:/i.test(address) && URL.canParse(address)) return address;
  if (!isNeeded || isExempt(url)) return "";
  // The value is not quoted, since it may hold a password.
  const what = /^socks/i.test(address) ? "names a SOCKS proxy, which is not supported" : "is not a valid address";
  throw new Error(`${proxy.name} ${what}; set it to an HTTP proxy, such as http://host:8080`);
}

export async function openClient(url: URL, silentSeconds: number) {
  const { EnvHttpProxyAgent, fetch } = await import("undici");
  const isSecure = url.protocol === "https:";
  const httpsProxy = proxyFrom("HTTPS_PROXY", url, isSecure);
  const httpProxy = proxyFrom("HTTP_PROXY", url, !isSecure || httpsProxy === "");
  const timeout = 1000 * silentSeconds;
  // The last undici that runs on Node 20.9 prints that this agent is experimental, and the library never prints.
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return {
      fetch,
      dispatcher: new EnvHttpProxyAgent({ httpProxy, httpsProxy, headersTimeout: timeout, bodyTimeout: timeout }),
    };
  } finally {
    process.emitWarning = emitWarning;
  }
}
