import { useEffect, useState } from 'react';
import type { Diagnostic } from '../../main/api';
import { diagnosticsOf } from './api';

interface Requested<T> {
  /** The latest answer, which stays while the next one is on its way. */
  value?: T;
  failure?: Diagnostic[];
  isPending: boolean;
}

/** Asks again whenever `key` changes, and drops answers that come too late. */
export function useRequest<T>(key: unknown, request: (signal: AbortSignal) => Promise<T>): Requested<T> {
  const wanted = JSON.stringify(key);
  const [answer, setAnswer] = useState<{ key?: string; value?: T; failure?: Diagnostic[] }>({});
  useEffect(() => {
    const controller = new AbortController();
    const settle = (outcome: typeof answer): void => {
      if (!controller.signal.aborted) setAnswer({ key: wanted, ...outcome });
    };
    request(controller.signal).then(
      (value) => settle({ value }),
      (error: unknown) => settle({ failure: diagnosticsOf(error) }),
    );
    return () => controller.abort();
  }, [wanted]);
  return { value: answer.value, failure: answer.failure, isPending: answer.key !== wanted };
}
