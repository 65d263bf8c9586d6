// Who may reach the handler: a page of this machine's loopback that holds the token.
import { createHash, timingSafeEqual } from 'node:crypto';
import { parse, serialize } from 'hono/utils/cookie';
import type { Handler } from '../api/handler';

/** Any port, since an SSH tunnel may use another one. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export function guarded(handler: Handler, token: string): Handler {
  // Cookies ignore ports, so each server needs a name of its own.
  const cookieName = `guardband-${digest(token).toString('hex', 0, 4)}`;
  const isToken = (given: string | null | undefined): boolean =>
    timingSafeEqual(digest(given ?? ''), digest(token));

  return async (request) => {
    const { headers } = request;
    const [host, origin] = [headers.get('host') ?? '', headers.get('origin')];
    if (!LOOPBACK_HOST.test(host) || (origin !== null && origin !== `http://${host}`)) {
      return new Response('This server answers only its own pages, on 127.0.0.1.\n', { status: 403 });
    }
    const isInLink = isToken(new URL(request.url).searchParams.get('token'));
    const isInHeader = isToken(headers.get('authorization')?.replace(/^Bearer /i, ''));
    // A page on another local port counts as the same site, and would be sent the cookie.
    const isOwnPage = ['same-origin', 'none'].includes(headers.get('sec-fetch-site') ?? 'none');
    const isInCookie = isOwnPage && isToken(parse(headers.get('cookie') ?? '', cookieName)[cookieName]);
    if (!isInLink && !isInHeader && !isInCookie) {
      return new Response('Open the link that guardband serve printed, with its token.\n', { status: 401 });
    }
    const response = await handler(request);
    if (isInLink)
      response.headers.append(
        'Set-Cookie',
        serialize(cookieName, token, { httpOnly: true, sameSite: 'Strict', path: '/' }),
      );
    return response;
  };
}
