/* Finding functions in the vDSO, which is an ELF file that the kernel maps whole. */
#include <base.h>
#include <process.h>
#include <string.h>

struct file_header {
    byte identification[16];
    unsigned short type, machine;
    uint32 version;
    uint64 entry, segments_offset, sections_offset;
    uint32 flags;
    unsigned short size, segment_size, segment_count, section_size, section_count, names_section;
};

struct section {
    uint32 name, type;
    uint64 flags, address, offset, size;
    uint32 link, info;
    uint64 alignment, entry_size;
};

struct symbol {
    uint32 name;
    byte info, other;
    unsigned short section;
    uint64 address, size;
};

enum { SHT_DYNSYM = 11 };

NOINLINE void *__find_in_vdso(const char *name) {
    const struct file_header *header = (const void *)__vdso;
    for (int i = 0; header && i < header->section_count; i++) {
        const struct section *sections = (const void *)(__vdso + header->sections_offset), *table = &sections[i];
        if (table->type != SHT_DYNSYM)
            continue;
        const struct symbol *symbols = (const void *)(__vdso + table->offset);
        for (size_t j = 0; j < table->size / sizeof *symbols; j++)
            if (strcmp(__vdso + sections[table->link].offset + symbols[j].name, name) == 0)
                return (void *)(__vdso + table->offset + (symbols[j].address - table->address));
    }
    return NULL;
}
