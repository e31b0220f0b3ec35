import { test } from 'node:test';
import { consoleOf, openConsole, openPage, serve, until } from './harness.js';
const t0=Date.now(); const say=(...a)=>console.error((Date.now()-t0)/1000,...a);
test('x', {timeout:150000}, async (t)=>{
 const s=await serve(t); say(s.url);
 const page=await openPage(t,s.url,{webgl:false,viewport:{width:1440,height:900}}); say('page');
 await page.locator('a[href*="console"]').first().click(); say('click');
 const c=await consoleOf(page); say('console');
 say(await c.call('clock')); say((await c.drawn(50000)).length); say(await c.call('clock'));
 await page.screenshot({path:'/tmp/asmv/s.png'}); say('shot');
});
