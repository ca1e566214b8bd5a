/* The first byte picks a part, and the rest is an image that ends with the vectors. What loads is
 * run, with its first bytes as changes of pins and console input, and must then survive a snapshot.
 */
#include <6x09/mcu.h>
#include <stdlib.h>

enum {
    PARTS = 24,
    PIN_CHANGES = 32
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void run(m6x09_mcu *mcu, const uint8_t *data, size_t size)
{
    static uint8_t snapshot[16384];
    m6x09_mcu_reset(mcu);
    if (size >= 3 && data[0] % 2)
        m6x09_mcu_connect_uart(mcu, data[0] >> 2, data[1] >> 2, 1000U * data[2], NULL);
    m6x09_mcu_send(mcu, data, size < PIN_CHANGES ? size : PIN_CHANGES, NULL);
    for (size_t i = 0; i < size && i < PIN_CHANGES; i++) {
        m6x09_cpu_run(m6x09_mcu_cpu(mcu), data[size - 1 - i]);
        m6x09_mcu_set_pin(mcu, (m6x09_pin)(data[i] >> 2), (m6x09_level)(data[i] & 3));
        m6x09_mcu_set_frequency(mcu, (uint32_t)data[i] << i);
    }
    size_t saved = m6x09_mcu_save(mcu, snapshot, sizeof snapshot);
    if (m6x09_mcu_restore(mcu, snapshot, saved, NULL) != M6X09_OK)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size-- == 0)
        return 0;
    m6x09_mcu *mcu = m6x09_mcu_new(m6x09_mcu_name_at(*data++ % PARTS), NULL);
    m6x09_image *image = m6x09_image_new();
    size_t space = (size_t)1 << m6x09_cpu_get_option(m6x09_mcu_cpu(mcu), M6X09_OPTION_ADDRESS_BITS);
    m6x09_image_put(image, size < space ? (uint32_t)(space - size) : 0, data, size);
    if (m6x09_mcu_load(mcu, image, NULL) == M6X09_OK)
        run(mcu, data, size);
    m6x09_image_free(image);
    m6x09_mcu_free(mcu);
    return 0;
}
