// @ts-check
// Every Node process under Wine loads this first. Wine lacks the socket option behind
// `setKeepAlive`, and its error would fail every `fetch`.

import { Socket } from "node:net";

Socket.prototype.setKeepAlive = function () {
  return this;
};
