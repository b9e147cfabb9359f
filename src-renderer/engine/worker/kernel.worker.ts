import { kernelThread } from '../../../src-kernel';

const handle = kernelThread();
self.onmessage = (event) => handle(event.data);
