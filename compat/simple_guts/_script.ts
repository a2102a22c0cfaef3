// The entry of the file for a <script> tag, which has no caller and so starts itself from `$env`.

import { createGuts } from "./guts.ts";

createGuts();
