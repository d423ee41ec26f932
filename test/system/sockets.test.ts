import { afterEach, expect, test } from '@jest/globals';
import { serveSample } from '../support/served.js';
import { closeSockets, connect, socketUrl } from '../support/watching.js';

afterEach(closeSockets);

test('SIGTERM closes sockets with 1001, and does not wait for one that is deaf', async () => {
  const served = await serveSample();
  try {
    const url = socketUrl(served.endpoint, '');
    const [listening, deaf] = [await connect(url), await connect(url)];
    await listening
      .watch('subscription { charityChanged(id: "chr_1") { id } }')
      .sees({ id: 'chr_1' });
    deaf.socket.pause();
    served.child.kill('SIGTERM');
    expect(await listening.closed).toEqual({ code: 1001, reason: 'The server is stopping.' });
    expect(await served.ended).toMatchObject({ status: 0 });
  } finally {
    await served.stop();
  }
});
