// The HTTP client of the download. Node's own `fetch` ignores the proxy variables, so undici's is used.

import { isIP } from "node:net";
import type { Dispatcher, Response } from "undici";
import { reasonOf } from "../errors.js";
import { proxyFor, proxyRefusal } from "./proxy.js";
import { Refusal, rootCause } from "./retries.js";

const MOST_REDIRECTS = 20;

/** undici tells of a proxy's own answer only in the words of an error. */
const PROXY_STATUS = /^Proxy (?:response|Authentication Required) \((4\d\d)\)/;

export async function openClient(silentSeconds: number, signal: AbortSignal | undefined) {
  const { Agent, fetch, Pool, ProxyAgent } = await import("undici");
  const timeouts = { headersTimeout: 1000 * silentSeconds, bodyTimeout: 1000 * silentSeconds };
  const dispatchers: Dispatcher[] = [];
  const pool = (origin: string | URL, options: object) => new Pool(origin, { ...options, ...timeouts });

  const getOnce = (url: URL, headers: Record<string, string>) => {
    const proxy = proxyFor(url);
    const connect = { timeout: 1000 * silentSeconds };
    // Only HTTPS is tunnelled, since proxies such as Squid refuse a tunnel to any other port.
    const viaProxy = {
      proxyTunnel: false,
      factory: pool,
      clientFactory: pool,
      proxyTls: connect,
      requestTls: { ...connect, servername: isIP(url.hostname) ? undefined : url.hostname },
    };
    const dispatcher = proxy
      ? new ProxyAgent({ ...viaProxy, uri: proxy.address })
      : new Agent({ ...timeouts, connect });
    dispatchers.push(dispatcher);
    return fetch(url, { dispatcher, headers, signal, redirect: "manual" }).catch((error: unknown) => {
      const status = PROXY_STATUS.exec(reasonOf(rootCause(error)))?.[1];
      throw proxy && status ? proxyRefusal(proxy, Number(status), url) : error;
    });
  };

  return {
    /** Follows redirects, each by the proxy that its own host needs. `authorization` never goes to another origin. */
    async get(address: string, headers: Record<string, string>, authorization?: string): Promise<Response> {
      let url = new URL(address);
      const { origin } = url;
      for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
        const answer = await getOnce(
          url,
          authorization && url.origin === origin ? { ...headers, authorization } : headers,
        );
        const location = [301, 302, 303, 307, 308].includes(answer.status) && answer.headers.get("location");
        if (!location) return answer;
        url = new URL(location, url);
        if (!/^https?:$/.test(url.protocol)) throw new Refusal("the server redirects to what is no web address");
      }
      throw new Refusal("the server redirects without end");
    },
    close: () => Promise.all(dispatchers.map((dispatcher) => dispatcher.destroy())),
  };
}
