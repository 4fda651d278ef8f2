/* Character, string and integer literals, in each encoding. */
#include "../show.h"
#include <uchar.h>
#include <wchar.h>

int main(void)
{
	SHOW_BYTES("\a\b\f\n\r\t\v\\\'\"\?\0\1\101\x7f\xff" "f");
	SHOW_BYTES(u8"é\u20ac\U0001F600");
	SHOW_BYTES(u"é\u20ac\U0001F600");
	SHOW_BYTES(U"é" "\U0001F600");
	SHOW_BYTES("a" L"€");
	SHOW('\377'), SHOW(L'€'), SHOW(u'é'), SHOW(U'\U0001F600'), SHOW(sizeof 'a'), SHOW(sizeof u'a');
	SHOW((wchar_t)-1 < 0), SHOW(wcslen(L"four"));
	char16_t exact[2] = u"ab";
	wchar_t padded[3] = L"c";
	SHOW_BYTES(exact), SHOW_BYTES(padded);
	SHOW(0b1011), SHOW(0777), SHOW(0xFFul), SHOW_REAL(0x1.8p1), SHOW_REAL(.5e1f);
	int été = 3;
	SHOW(été + 1);
}
