// Which proxy a request goes through. The variables are read as curl reads them.

import { BlockList, isIP } from "node:net";
import { Refusal } from "./retries.js";

export interface Proxy {
  readonly address: string;
  /** The variable that names it. The address is never printed, since it may hold a password. */
  readonly variable: string;
}

/** Lower case wins, and an empty variable counts as unset. */
function read(name: string, env: NodeJS.ProcessEnv): { variable: string; value: string } | undefined {
  const variable = [name.toLowerCase(), name].find((spelling) => env[spelling]?.trim());
  return variable === undefined ? undefined : { variable, value: String(env[variable]).trim() };
}

const unbracketed = (host: string) => host.replace(/^\[(.*)\]/, "$1");

/** `range` is one address, or a block such as 10.0.0.0/8. */
function isInRange(address: string, range: string): boolean {
  const [base, bits] = unbracketed(range).split("/");
  const [family, most] = isIP(address) === 6 ? (["ipv6", 128] as const) : (["ipv4", 32] as const);
  if (isIP(base) !== isIP(address) || !(Number(bits ?? most) <= most && /^\d*$/.test(bits ?? ""))) return false;
  const block = new BlockList();
  block.addSubnet(base, Number(bits || most), family);
  return block.check(address, family);
}

/** A name exempts itself and all below it, with or without a leading dot. Beyond curl, `*.name` and a port are understood. */
function exempts(item: string, { hostname, port, protocol }: URL): boolean {
  const [, name = "", itsPort] = isIP(item) ? [item, item] : (/^(.*?)(?::(\d+))?$/.exec(item) ?? []);
  if (itsPort && itsPort !== (port || (protocol === "https:" ? "443" : "80"))) return false;
  const host = unbracketed(hostname).replace(/\.$/, "");
  if (isIP(host)) return isInRange(host, name);
  return `.${host}`.endsWith(`.${name.replace(/^\*?\.|\.$/g, "")}`);
}

export function proxyFor(url: URL, env = process.env): Proxy | undefined {
  const exempt =
    read("NO_PROXY", env)
      ?.value.toLowerCase()
      .split(/[,\s]+/) ?? [];
  if (exempt.some((item) => item === "*" || exempts(item, url))) return undefined;
  const proxy = (url.protocol === "https:" ? read("HTTPS_PROXY", env) : undefined) ?? read("HTTP_PROXY", env);
  if (!proxy) return undefined;
  const { variable, value } = proxy;
  const address = value.includes("://") ? value : `http://${value}`;
  if (/^https?:/i.test(address) && URL.canParse(address)) return { address, variable };
  const what = /^socks/i.test(address) ? "names a SOCKS proxy, which is not supported" : "is not a valid address";
  throw new Refusal(`${variable} ${what}; set it to an HTTP proxy, such as http://host:8080`);
}

/** What to do when a proxy answers for itself with this status. */
export function proxyRefusal({ variable }: Proxy, status: number, { hostname }: URL): Refusal {
  const remedy =
    status === 407
      ? `give a user and a password that it takes in ${variable}, as in http://USER:PASSWORD@HOST:PORT`
      : `have it allow ${hostname}, or put that host in NO_PROXY, or name a mirror in HF_ENDPOINT`;
  return new Refusal(`the proxy in ${variable} answered ${status}; ${remedy}`);
}
